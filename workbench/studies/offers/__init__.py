"""Studies of units' offers."""
