"""The columns that describe how regulation and synchronous condensing were supplied, for settlement."""

from workbench.case.columns import Column, Table
from workbench.case.market_tables import FIRST_INTERVAL, LAST_INTERVAL
from workbench.case.unit_tables import UNIT

SAMPLES = 30  # of ten seconds, in five minutes

REGULATION_SIGNALS = Table(
    "regulation_signals",
    "Ten-second records, 30 values to an interval, that give a unit's real-time accuracy score (3.2.2(k)). Without "
    "one, its historic score stands.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        Column("signal", "numbers", "The movement asked for, from the set point.", "MW", required=True),
        Column("response", "numbers", "The movement made, from the set point.", "MW", required=True),
    ),
)

REGULATION_BILATERALS = Table(
    "regulation_bilaterals",
    "Regulation sold outside the market. The seller takes over this much of the buyer's obligation.",
    ("seller", "buyer", "zone", "first_interval"),
    (
        Column("seller", "text", "A participant.", required=True),
        Column("buyer", "text", "A participant.", required=True),
        Column("mw", "number", "The obligation that moves.", "MW", required=True, minimum=0),
        Column("zone", "text", "That of the regulation requirement.", default="RTO"),
        FIRST_INTERVAL,
        LAST_INTERVAL,
    ),
)

REGULATION_SELF_SUPPLY = Table(
    "regulation_self_supply",
    "Regulation that counts against its owner's obligation (3.2.2(f)). It earns the clearing price and no more.",
    ("unit", "first_interval"),
    (UNIT, FIRST_INTERVAL, LAST_INTERVAL),
)

CONDENSING = Table(
    "condensing",
    "Spells of synchronous condensing on request. They are credited in the intervals in which the unit is off.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column(
            "purpose",
            "choice",
            "reactive: 3.2.3B(i). post_contingency: 3.2.3C. other: 3.2.3(i).",
            required=True,
            choices=("reactive", "post_contingency", "other"),
        ),
        Column("zone", "text", "The transmission zone that it supports. Blank: the unit's."),
        Column("hourly_cost", "number", "Cost of condensing.", "$/h", 0.0, minimum=0),
        Column("energy_use_mw", "number", "Power that it draws.", "MW", 0.0, minimum=0),
        Column("start_up_cost", "number", "Cost of starting to condense.", "$", 0.0, minimum=0),
        Column("synchronized_mw", "number", "Reserve that it provides, unless for other.", "MW", 0.0, minimum=0),
        Column("opportunity_cost", "number", "Of providing that reserve.", "$/h", 0.0, minimum=0),
    ),
)

TABLES = (REGULATION_SIGNALS, REGULATION_BILATERALS, REGULATION_SELF_SUPPLY, CONDENSING)
