"""Every settlement item, in the order of a statement. Imports quickly."""

from workbench.settlement.items import ancillary, charges, credits, energy, reserves
from workbench.settlement.items.item import Item

__all__ = ["ITEMS", "Item"]

ITEMS = {item.name: item for module in (energy, ancillary, reserves, credits, charges) for item in module.ITEMS}
