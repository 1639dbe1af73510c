"""The Prices page."""

from ui.pages.prices.page import PricesPage

__all__ = ["PricesPage"]
