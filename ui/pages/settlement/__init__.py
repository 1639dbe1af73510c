"""The Settlement page."""

from ui.pages.settlement.page import SettlementPage

__all__ = ["SettlementPage"]
