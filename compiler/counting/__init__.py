"""Count and sample the plans within a bound, without listing them.

The certificate's verifier finds the region and counts in it. This package races its searches, and
draws samples from the numbers. Under a relation, `solving.sizes` lists a solution instead.
"""
