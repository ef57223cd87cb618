"""Read a task: PDDL, SAS, or a problem of unified-planning."""
