"""The model, written as PDDL, SAS, a manifest and an explanation."""
