"""One module or folder for each relation."""
