"""The summary that `solve` prints."""
