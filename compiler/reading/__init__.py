"""PDDL, SAS and plan files, read into the model."""
