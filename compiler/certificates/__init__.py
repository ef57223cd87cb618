"""Certificates about the user's own task: an untrusted finder of hints, and a small verifier."""
