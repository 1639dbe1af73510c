"""The Reserves page."""

from ui.pages.reserves.page import ReservesPage

__all__ = ["ReservesPage"]
