"""Tasks, plans and plan sets, and what it means to apply an action."""
