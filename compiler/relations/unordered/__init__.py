"""Unordered."""
