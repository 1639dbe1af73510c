"""The charges that fund the operating reserve credits; bilaterals; and emergency energy."""

from workbench.settlement.items.item import Item

ITEMS = (
    Item(
        "day_ahead_operating_reserve_charge",
        "3.2.3(c), (d)",
        "The day's day-ahead credits, shared by scheduled load, decrements and exports.",
        day_ahead=True,
    ),
    Item(
        "balancing_reliability_charge",
        "3.2.3(p), (q)",
        "Real-time load and exports, times their region's reliability rate.",
    ),
    Item(
        "balancing_deviation_charge",
        "3.2.3(g), (h), (o), (o-1), (q)",
        "Withdrawal, generation and injection deviations, times their region's deviation rate.",
    ),
    Item(
        "zonal_operating_reserve_charge",
        "3.2.3(d)",
        "Credits of units scheduled for a zone's reactive support or interface control, shared by its load.",
    ),
    Item(
        "black_start_operating_reserve_charge",
        "3.2.3(d), (h)",
        "Credits of units scheduled for black start, shared by load.",
    ),
    Item(
        "dispatch_differential_charge",
        "3.2.3(f-5)(v)",
        "Each hour's dispatch differential credits, shared by that hour's load and exports.",
    ),
    Item("control_area_payment", "3.2.3(g)", "What another control area pays for operating reserves."),
    Item(
        "day_ahead_bilateral",
        "3.2.1(d), 3.2.3(h)(iv)",
        "MWh bought from other participants, less those sold to them, times the day-ahead LMP.",
        day_ahead=True,
    ),
    Item(
        "balancing_bilateral",
        "3.2.1(e), 3.2.3(h)(iv)",
        "Real-time less day-ahead MWh, bought less sold, times the real-time LMP.",
    ),
    Item(
        "emergency_energy",
        "3.2.6",
        "For the other control area: MWh delivered, less those taken, times the agreed price less the real-time LMP.",
    ),
    Item(
        "emergency_purchase_charge",
        "3.2.6(b)",
        "Each interval's cost of emergency purchases above the LMP, shared by those short of their day-ahead position.",
    ),
    Item(
        "emergency_sale_credit",
        "3.2.6(c)",
        "Each interval's revenue from emergency sales above the LMP, shared by those short and by curtailed exports.",
    ),
    Item(
        "minimum_generation_allocation",
        "3.2.6(d)",
        "Each interval's net cost or revenue of minimum generation trades, shared by those long of their day-ahead "
        "position.",
    ),
)
