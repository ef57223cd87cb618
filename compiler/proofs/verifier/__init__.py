"""A verifier for helve proofs. It imports nothing from the prover, and is meant to be read whole.

`strips` reads the task and `dddmp` the BDD files, `sets` says what each set expression means, and
`rules` checks the steps.
"""
