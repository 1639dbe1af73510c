"""The reserve credits and charges."""

from workbench.settlement.items.item import Item

_DAY_AHEAD = "Day-ahead MW times the day-ahead price. Not under the tiered rule sets."
_REAL_TIME = "Real-time MW, less any that settled day ahead, times the real-time price."
_MAKE_WHOLE = "Offer plus opportunity cost, less what the product earned in both markets, if positive."
_BY_PURCHASES = "The make-whole credits, shared by each hour's obligation that was not self-supplied."

ITEMS = (
    Item("day_ahead_synchronized_reserve", "3.2.3A", _DAY_AHEAD, day_ahead=True),
    Item("synchronized_reserve", "3.2.3A(b)(ii), (iii), (j)", f"{_REAL_TIME} Tier 2 only, where there are tiers."),
    Item(
        "tier_1_reserve",
        "3.2.3A(b)(i)",
        "Tier 1 MW, or its response if less, times the synchronized price, while non-synchronized reserve has a price.",
    ),
    Item(
        "tier_1_premium",
        "3.2.3A(b)(i), (c), (k)",
        "Tier 1 response to an event times the premium, while non-synchronized reserve has no price.",
    ),
    Item("synchronized_reserve_make_whole", "3.2.3A(b)(ii), (f)", _MAKE_WHOLE, uplift=True),
    Item(
        "reserve_shutdown_cost",
        "3.2.3A(b)(iii), (k), (l)",
        "The shutdown cost of load response that answered a synchronized reserve event.",
        uplift=True,
    ),
    Item(
        "replacement_reserve",
        "3.2.3A(i)",
        "Tier 2 MW that replaced lost Tier 1, times the greater of the price and offer plus opportunity cost.",
    ),
    Item(
        "synchronized_reserve_refund",
        "3.2.3A(j)",
        "The participant's net MW short in an event, times the clearing prices of the days looked back over.",
    ),
    Item(
        "synchronized_reserve_charge", "3.2.3A(a)", "Credits at the clearing price, shared by obligation less Tier 1."
    ),
    Item("tier_1_charge", "3.2.3A(g)", "Tier 1 credits, shared by the Tier 1 applied to each obligation."),
    Item("synchronized_reserve_make_whole_charge", "3.2.3A(h)", _BY_PURCHASES),
    Item("replacement_reserve_charge", "3.2.3A(i)", "Replacement credits, shared by the Tier 1 MW lost."),
    Item(
        "synchronized_reserve_refund_credit",
        "3.2.3A(j)",
        "Refunds, shared by obligation less Tier 1 in the event's hours among those who owe none.",
    ),
    Item("day_ahead_non_synchronized_reserve", "3.2.3A.001", _DAY_AHEAD, day_ahead=True),
    Item("non_synchronized_reserve", "3.2.3A.001(b), (g), (h)", _REAL_TIME),
    Item("non_synchronized_reserve_make_whole", "3.2.3A.001(b), (e)", _MAKE_WHOLE, uplift=True),
    Item("non_synchronized_reserve_charge", "3.2.3A.001(a)", "Credits at the clearing price, shared by obligation."),
    Item("non_synchronized_reserve_make_whole_charge", "3.2.3A.001(f)", _BY_PURCHASES),
    Item(
        "scheduling_reserve",
        "3.2.3A.01(a), (b), (c)",
        "Eligible day-ahead scheduling reserve (DASR) MW times the day-ahead thirty-minute price.",
        day_ahead=True,
    ),
    Item(
        "base_scheduling_reserve_charge",
        "3.2.3A.01(d)(i)",
        "The base requirement's part of the DASR credits, shared by load after bilaterals.",
        day_ahead=True,
    ),
    Item(
        "additional_scheduling_reserve_charge",
        "3.2.3A.01(d)(ii)",
        "The rest of the DASR credits, shared by real-time load above net day-ahead purchases.",
        day_ahead=True,
    ),
    Item("secondary_reserve", "RTOR slides", _REAL_TIME),
    Item("secondary_reserve_make_whole", "RTOR slides", _MAKE_WHOLE, uplift=True),
    Item("secondary_reserve_charge", "RTOR slides", "All secondary reserve credits, shared by load after bilaterals."),
)
