"""The command line. It imports the solver only to solve, and Qt only to open the window."""

from ui.cli.entry import main

__all__ = ["main"]
