"""The energy items."""

from workbench.settlement.items.item import Item

ITEMS = (
    Item(
        "day_ahead_energy",
        "3.2.1(d), 3.2.4, 3.2.5",
        "Scheduled MWh injected, less those withdrawn, times the day-ahead LMP.",
        day_ahead=True,
    ),
    Item(
        "balancing_energy",
        "3.2.1(e), 3.2.4, 3.2.5",
        "Real-time less day-ahead MWh, injected less withdrawn, times the real-time LMP.",
    ),
)
