"""Complete a set of plans into a solution, and count or sample a solution under any relation."""
