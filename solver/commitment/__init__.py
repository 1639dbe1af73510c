"""The search for whole commitments."""
