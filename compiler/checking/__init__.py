"""From one question to one verdict."""
