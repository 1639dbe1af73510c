"""Reserves and regulation."""
