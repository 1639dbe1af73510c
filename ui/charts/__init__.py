"""Charts. They take a case and its results, not a session, so that they can be drawn without a window."""
