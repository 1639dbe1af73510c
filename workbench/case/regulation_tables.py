"""The columns that describe regulation."""

from workbench.case.columns import Column, Table
from workbench.case.unit_tables import UNIT

REGULATION_OFFERS = Table(
    "regulation_offers",
    "Offers to regulate. A regulating unit needs this much room in both directions.",
    ("unit",),
    (
        UNIT,
        Column("mw", "number", "Capability.", "MW", required=True, minimum=0, varies=True),
        Column(
            "signal", "choice", "The signal that it follows.", default="traditional", choices=("traditional", "dynamic")
        ),
        Column("capability_offer", "number", "For each MW assigned.", "$/MWh", 0.0, minimum=0, varies=True),
        Column("performance_offer", "number", "For each MW of movement.", "$/MW moved", 0.0, minimum=0, varies=True),
        Column("capability_cost", "number", "With $12, caps the offer if its supplier fails.", "$/MWh", minimum=0),
        Column("performance_cost", "number", "Caps the offer if its supplier fails.", "$/MW moved", minimum=0),
        Column("accuracy", "number", "Historic accuracy score.", default=1.0, positive=True, maximum=1),
    ),
)

BENEFITS_CURVE = Table(
    "benefits_curve",
    "What a MW on the dynamic signal is worth, as more of it is stacked (3.2.2(j)). Linear between points; without "
    "any, flat at 1.",
    ("mw",),
    (
        Column("mw", "number", "Dynamic MW, adjusted by accuracy.", "MW", required=True, minimum=0),
        Column("factor", "number", "Benefits factor.", required=True, minimum=0),
    ),
)

TABLES = (REGULATION_OFFERS, BENEFITS_CURVE)
