"""The page that shows how a compilation works."""
