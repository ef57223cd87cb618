"""One module for each command. The Python API and the command line both call these.

They take a task and plans that are already read, and also the options that only the command line
has. A module imports what only some runs need where they need it, which keeps the start quick.
"""
