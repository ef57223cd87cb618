"""Outside programs, run under limits."""
