"""The prover, and a verifier that shares no logic with it."""
