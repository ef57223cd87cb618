"""Write a compiled task as PDDL and SAS, with a manifest that describes it."""
