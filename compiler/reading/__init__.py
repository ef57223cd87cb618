"""Read tasks, plans and output directories into the classes of `model`."""
