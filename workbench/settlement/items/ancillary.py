"""The ancillary items."""

from workbench.settlement.items.item import Item

ITEMS: tuple[Item, ...] = ()
