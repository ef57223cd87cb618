"""What is asked of a set of plans. Start with `question`; `relation` says what a relation provides."""
