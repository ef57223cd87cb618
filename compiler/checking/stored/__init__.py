"""Verdicts on output directories, whichever release wrote them."""
