"""The columns of the result tables about offers and mitigation."""

from workbench.case.columns import Column
from workbench.results.columns import CONSTRAINT, INTERVAL, MARKET, PRICE, UNIT, number, table

_COMPOSITE = (
    number("incremental", PRICE, "Incremental offer, as adjusted."),
    number("start_up", PRICE, "Amortized start-up cost, as adjusted. 0 unless eligible."),
    number("no_load", PRICE, "Amortized no-load cost, as adjusted. 0 unless eligible."),
    number("composite", PRICE, "Their sum."),
    number("submitted_incremental", PRICE, "Incremental offer, as submitted."),
    number("submitted_start_up", PRICE, "Amortized start-up cost, as submitted."),
    number("submitted_no_load", PRICE, "Amortized no-load cost, as submitted."),
    number("submitted_composite", PRICE, "Their sum."),
    Column("branch", "text", "The tariff branch that decided the adjustment. Null if there was no review."),
)

TABLES = (
    table(
        "composite_offers",
        "Fast-start eligibility, and each offer at eco_max as it may set price.",
        (MARKET, INTERVAL, UNIT),
        Column("eligible", "flag", "It is a committed Eligible Fast-Start Resource (2.2A)."),
        Column("reason", "text", "Why, or why not."),
        *_COMPOSITE,
    ),
    table(
        "offers_if_started",
        "What each fast-start unit's offers would count for in an interval in which it started, whether or not it did. "
        "Given for interval 1 and wherever an offer changes.",
        (MARKET, INTERVAL, UNIT, Column("schedule", "text", "cost or market.")),
        *_COMPOSITE,
    ),
    table(
        "offer_screens",
        "The screens of 6.4.3 and 6.4.3A on cost-based offers that have cost data, a verdict, or a part under "
        "review. A row holds from its interval until the unit's next.",
        (MARKET, INTERVAL, UNIT, Column("part", "text", "segment 1, segment 2..., no_load or start_up.")),
        number("mw", "MW", "End of the segment."),
        number("submitted", "", "$/MWh for a segment, $/h for no-load, $ for start-up."),
        number("allowable", "", "The most that passes. Null without cost data, and for no-load."),
        Column("passed", "flag", "It is verified. This matters only above $1,000/MWh."),
        Column("basis", "text", "screen, verdict or no data."),
        number("price_cap", PRICE, "The most at which the unit's incremental offer may set price."),
    ),
    table(
        "offer_cap_levels",
        "The cap level of each unit with an offer_caps row (6.4.2), in interval 1.",
        (UNIT, Column("point", "integer", "Counts from 1.")),
        number("mw", "MW", "The offer point."),
        number("cost", PRICE, "Incremental cost."),
        number("cap", PRICE, "The cap, which becomes its cost schedule."),
        Column("reason", "text", "The level that applies, and why."),
    ),
    table(
        "pivotal_tests",
        "Each three-pivotal-supplier test.",
        (MARKET, INTERVAL, CONSTRAINT),
        number("need_mw", "MW", "Relief, or regulation, that is needed."),
        number("clearing_cost", PRICE, "Effective cost that clears the need. Null if nobody can help."),
        number("market_mw", "MW", "Effective supply up to 150% of that cost."),
    ),
    table(
        "pivotal_suppliers",
        "Each supplier in the market of a test.",
        (MARKET, INTERVAL, CONSTRAINT, Column("participant", "text", "The participant, or its affiliates' parent.")),
        number("effective_mw", "MW", "Its supply in the market."),
        number("residual_supply_index", "", "Supply left without it and the two largest others, over the need."),
        Column("passed", "flag", "The index is above 1."),
    ),
    table(
        "schedule_choices",
        "Each choice between a failing supplier's two schedules (6.4.1(a), (g), (h)).",
        (MARKET, INTERVAL, UNIT),
        number("on_market", "$", "Dispatch cost, or day ahead the production cost, on its market schedule."),
        number("on_cost", "$", "The same on its cost schedule."),
        Column("schedule", "text", "The one that it is put on."),
        Column("reason", "text", "Why."),
    ),
)
