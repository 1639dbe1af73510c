"""The operating reserve credits."""

from workbench.settlement.items.item import Item

ITEMS = (
    Item(
        "day_ahead_operating_reserve",
        "3.2.3(b), (n), (r)",
        "Offered cost of the day-ahead schedule less its value, if positive; less what real time has since recovered.",
        day_ahead=True,
        uplift=True,
    ),
    Item(
        "balancing_operating_reserve",
        "3.2.3(e), (m), (r)",
        "For each segment: cost on the lesser offer, less the value of the energy that PJM scheduled or directed, its "
        "day-ahead credit, and its reserve and reactive profits, if positive.",
        uplift=True,
    ),
    Item(
        "lost_opportunity_cost",
        "3.2.3(f), (f-1)(i), (f-4)",
        "MW given up on instruction times the LMP, less their cost on the greater offer, if positive.",
        uplift=True,
    ),
    Item(
        "not_called_lost_opportunity_cost",
        "3.2.3(f-1)(ii)",
        "For a flexible unit scheduled day ahead but not called: the greater of the real-time profit that it missed "
        "and the cost of buying its schedule back.",
        uplift=True,
    ),
    Item(
        "hydro_lost_opportunity_cost",
        "3.2.3(f-2)",
        "MW moved on instruction times the gap between the LMP and its period's average; the whole LMP when spilling.",
        uplift=True,
    ),
    Item(
        "agreed_lost_opportunity_cost",
        "3.2.3(f-3), 3.2.3B(h)",
        "The amount agreed for an instruction, in place of the formula.",
        uplift=True,
    ),
    Item(
        "dispatch_differential",
        "3.2.3(f-5)",
        "Profit at its best reply to the LMP, less profit at its dispatch, if positive.",
        uplift=True,
    ),
    Item("cancellation_fee", "3.2.3(g)", "Cost of a cancelled start, up to the start-up cost.", uplift=True),
)
