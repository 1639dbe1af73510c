"""The day-ahead market."""
