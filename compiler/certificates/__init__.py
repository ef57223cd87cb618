"""Certificates that a set of plans is a solution, checked against the user's own task.

The modules here find hints, and are not trusted. `verifier` checks each hint before it uses it, so
a certificate trusts only the verifier, the readers of the input files, and the BDD library.
"""
