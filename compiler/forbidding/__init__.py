"""One monitor for each relation, and its product with the task."""
