"""Loopless."""
