"""The Network page."""

from ui.pages.network.page import NetworkPage

__all__ = ["NetworkPage"]
