"""Read plans, as planners and people write them. `files` and `objects` are the ways in."""
