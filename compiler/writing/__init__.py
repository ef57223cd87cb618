"""The model, written as PDDL, SAS and a manifest."""
