"""The real-time market."""
