"""The pricing run, and the prices that are published."""
