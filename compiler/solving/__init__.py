"""Complete a set of plans into a solution."""
