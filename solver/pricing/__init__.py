"""What follows an optimum: exact slopes, shared ties, prices at kinks, and who holds the reserve."""
