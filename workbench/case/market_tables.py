"""The columns that describe demand, requirements and how they move over time."""

from workbench.case.columns import Column, Table
from workbench.case.network_tables import BUS
from workbench.case.unit_tables import PARTICIPANT, UNIT

MARKETS = ("day_ahead", "real_time")
RUNS = ("dispatch", "pricing")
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
        Column("metered_mw", "number", "Real-time demand, for settlement. Blank: as served.", "MW", varies=True),
        Column("behind_meter_mw", "number", "Generation to net from metered_mw.", "MW", 0.0, minimum=0, varies=True),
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

BIDS = Table(
    "bids",
    "Day-ahead bids. Cleared demand is consumed in real time; increments and decrements are not.",
    ("name",),
    (
        Column("name", "text", "The bid.", required=True),
        Column("kind", "choice", "An increment sells.", required=True, choices=("demand", "decrement", "increment")),
        Column("mw", "number", "The most that may clear.", "MW", required=True, minimum=0, varies=True),
        Column("price", "number", "The most that it pays, or the least it takes.", "$/MWh", required=True, varies=True),
        BUS,
        PARTICIPANT,
    ),
)

TRANSACTIONS = Table(
    "transactions",
    "Imports and exports at interface buses, in both markets.",
    ("name",),
    (
        Column("name", "text", "The transaction.", required=True),
        Column("kind", "choice", "Into or out of the market.", required=True, choices=("import", "export")),
        Column("mw", "number", "The MW, or with a price the most.", "MW", required=True, minimum=0, varies=True),
        Column("price", "number", "Blank: it flows whatever the price.", "$/MWh", varies=True),
        BUS,
        PARTICIPANT,
        Column("dynamic_transfer", "flag", "It bears no operating reserve charges.", default=False),
    ),
)

# In an operating day these count real-time intervals.
FIRST_INTERVAL = Column("first_interval", "integer", "In real time, if the case has it.", default=1, minimum=1)
LAST_INTERVAL = Column("last_interval", "integer", "Blank: the end.", minimum=1)

OUTAGES = Table(
    "outages",
    "Forced outages. In an operating day the day-ahead market does not foresee them.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column("eco_max", "number", "What is left. Blank: nothing.", "MW", minimum=0),
    ),
)

EMERGENCY_ACTIONS = Table(
    "emergency_actions",
    "A voltage reduction or load dump holds a zone's reserve prices at their caps (2.5.1). In a maximum_generation "
    "emergency its units may run up to emergency_max.",
    ("zone", "action", "first_interval"),
    (
        Column("zone", "text", "RTO, or a reserve_zone of the buses.", required=True),
        Column(
            "action",
            "choice",
            "The action.",
            required=True,
            choices=("voltage_reduction", "manual_load_dump", "maximum_generation"),
        ),
        FIRST_INTERVAL,
        LAST_INTERVAL,
    ),
)

TABLES = (LOADS, RESERVE_REQUIREMENTS, PROFILES, BIDS, TRANSACTIONS, OUTAGES, EMERGENCY_ACTIONS)
