"""Read PDDL, SAS and plan files into the classes of `model`."""
