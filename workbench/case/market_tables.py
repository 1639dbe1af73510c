"""The columns that describe demand, requirements and how they move over time."""

from workbench.case.columns import Column, Table
from workbench.case.network_tables import BUS
from workbench.case.unit_tables import PARTICIPANT

MARKETS = ("day_ahead", "real_time")
SERVICES = ("synchronized", "primary", "thirty_minute", "regulation")

LOADS = Table(
    "loads",
    "Fixed demand.",
    ("name",),
    (
        Column("name", "text", "The load.", required=True),
        Column("mw", "number", "Demand.", "MW", required=True, varies=True),
        BUS,
        PARTICIPANT,
    ),
)

RESERVE_REQUIREMENTS = Table(
    "reserve_requirements",
    "How much reserve to hold, and where.",
    ("service", "zone", "market"),
    (
        Column("service", "choice", "The requirement.", required=True, choices=SERVICES),
        Column("zone", "text", "RTO, or a reserve_zone of the buses.", default="RTO"),
        Column("mw", "number", "The requirement, when its basis is fixed. 0: none.", "MW", minimum=0, varies=True),
        Column(
            "basis",
            "choice",
            "fixed: mw. rtor, dasr: from the RTOR calculator. largest_unit: the zone's largest eco_max that may be on.",
            default="fixed",
            choices=("fixed", "rtor", "dasr", "largest_unit"),
        ),
        Column("penalty", "number", "Penalty factor. Blank: the rule set's.", "$/MWh", minimum=0),
        Column("market", "choice", "Where it applies.", default="both", choices=("both", *MARKETS)),
        Column(
            "emergency_mw",
            "number",
            "Further reserve scheduled under emergency conditions. Widens the extended step.",
            "MW",
            0.0,
            minimum=0,
            varies=True,
        ),
    ),
)

PROFILES = Table(
    "profiles",
    "A cell's value in each interval.",
    ("table", "name", "column", "market"),
    (
        Column("table", "text", "The cell's table.", required=True),
        Column("name", "text", "Its row: a name, or parts such as CT/cost/2 or primary/RTO.", required=True),
        Column("column", "text", "Its column.", required=True),
        Column(
            "market",
            "choice",
            "real_time: five-minute values. day_ahead: hourly, which real time falls back on. Blank: the case's own.",
            choices=MARKETS,
        ),
        Column("values", "numbers", "One value for each interval.", required=True),
    ),
)

TABLES = (LOADS, RESERVE_REQUIREMENTS, PROFILES)
