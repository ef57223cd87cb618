"""Check many runs or directories, here or on a cluster."""
