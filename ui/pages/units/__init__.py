"""The My units page."""

from ui.pages.units.page import UnitsPage

__all__ = ["UnitsPage"]
