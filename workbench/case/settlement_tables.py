"""The columns that describe what the operator asked of units outside the market."""

from workbench.case.columns import Column, Table
from workbench.case.market_tables import FIRST_INTERVAL, LAST_INTERVAL
from workbench.case.unit_tables import UNIT

INSTRUCTIONS = Table(
    "instructions",
    "Manual dispatch. It moves the unit's limits, and settlement pays for what that costs it.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column(
            "action",
            "choice",
            "reduce: to at most mw; 0 suspends it. raise: on, at no less than mw.",
            required=True,
            choices=("reduce", "raise"),
        ),
        Column("mw", "number", "The level asked for.", "MW", required=True, minimum=0),
        Column(
            "reason",
            "choice",
            "reliability covers transmission constraints (3.2.3(f)); reactive is 3.2.3B.",
            default="reliability",
            choices=("reliability", "reactive"),
        ),
        Column("zone", "text", "The transmission zone that reactive support is for. Blank: the unit's."),
        Column("agreed_amount", "number", "Agreed in place of the opportunity cost formula.", "$", minimum=0),
    ),
)

CANCELLATIONS = Table(
    "cancellations",
    "Starts that were called off before the unit synchronized.",
    ("unit", "first_interval"),
    (UNIT, FIRST_INTERVAL, Column("cost", "number", "What the seller had spent.", "$", required=True, minimum=0)),
)

TABLES = (INSTRUCTIONS, CANCELLATIONS)
