"""From obligations to a verdict, and from no plans to a solution."""
