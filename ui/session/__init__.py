"""What the window has open: the project, its undo history, its results and the selection."""

from ui.session.session import Session

__all__ = ["Session"]
