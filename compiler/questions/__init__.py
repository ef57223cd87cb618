"""What is asked of a set of plans: the `question`, and what a `relation` must provide."""
