"""A seller's own units: what they did, and why."""
