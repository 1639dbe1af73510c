"""The RTOR page."""

from ui.pages.rtor.page import RtorPage

__all__ = ["RtorPage"]
