"""Settles synchronized, non-synchronized, secondary and day-ahead scheduling reserve (3.2.3A to 3.2.3A.01)."""

from workbench.settlement.reserves.settle import settle_reserves

__all__ = ["settle_reserves"]
