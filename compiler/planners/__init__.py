"""Run planners on an obligation: the built-in searches in a race, or the user's own."""
