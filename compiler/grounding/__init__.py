"""Ground a PDDL task, encode it with finite-domain variables, and replay plans on it.

`pipeline` lists the steps from PDDL to a ground task, and `replay` validates the listed plans.
"""
