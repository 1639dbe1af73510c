"""Work that must not block the window. The child process imports this package, so it imports no Qt."""
