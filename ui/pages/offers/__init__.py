"""The Offers page."""

from ui.pages.offers.page import OffersPage

__all__ = ["OffersPage"]
