"""Check many directories, here or on a cluster."""
