"""The columns that describe reserve events, how units answered them, and trades of reserve obligations."""

from workbench.case.columns import Column, Table
from workbench.case.market_tables import FIRST_INTERVAL, LAST_INTERVAL
from workbench.case.unit_tables import UNIT

RESERVE_EVENTS = Table(
    "reserve_events",
    "Real-time calls on reserve. They change settlement, not the dispatch.",
    ("name",),
    (
        Column("name", "text", "The event.", required=True),
        Column(
            "product",
            "choice",
            "The reserve that is called. scheduling: a directive to day-ahead scheduling reserve (DASR).",
            default="synchronized",
            choices=("synchronized", "non_synchronized", "scheduling"),
        ),
        Column("zone", "text", "RTO, or a reserve_zone of the buses.", default="RTO"),
        FIRST_INTERVAL,
        Column("last_interval", "integer", "The event's last interval.", required=True, minimum=1),
    ),
)

RESERVE_RESPONSES = Table(
    "reserve_responses",
    "How units answered a reserve event. A unit without a row gave all that it held.",
    ("event", "unit"),
    (
        Column("event", "text", "The event.", required=True, refers_to="reserve_events"),
        UNIT,
        Column("response_mw", "number", "Its response, if there is no telemetry.", "MW", minimum=0),
        Column(
            "telemetry_mw",
            "numbers",
            "Output, or consumption for load response, each minute from one minute before the event.",
            "MW",
        ),
        Column(
            "off_cycle_min",
            "number",
            "For a batch load: its scheduled off-cycle stage when the event began. Blank: not a batch load.",
            "min",
            minimum=0,
        ),
        Column("days_since_failure", "number", "Since it last fell short in an event. Blank: long.", "days", minimum=0),
        Column(
            "past_daily_price",
            "number",
            "What a MW of its Tier 2 earned at the clearing price on an average earlier day. Blank: as in this case.",
            "$/MW-day",
            minimum=0,
        ),
    ),
)

TIER_1_REDUCTIONS = Table(
    "tier_1_reductions",
    "Tier 1 reserve that was lost after prices were set, and the Tier 2 that replaced it (3.2.3A(i)).",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column("mw", "number", "Tier 1 lost, up to all that it had.", "MW", required=True, minimum=0),
        Column("replaced_by", "text", "The unit assigned in its place.", required=True, refers_to="units"),
        Column("opportunity_cost", "number", "Of the replacement.", "$/MWh", 0.0, minimum=0),
    ),
)

RESERVE_ENERGY_USE = Table(
    "reserve_energy_use",
    "Power that a unit draws while it holds synchronized reserve. It counts as opportunity cost (3.2.3A(f)).",
    ("unit",),
    (UNIT, Column("mw", "number", "The power drawn.", "MW", required=True, minimum=0)),
)

RESERVE_BILATERALS = Table(
    "reserve_bilaterals",
    "Trades that move a reserve obligation from the buyer to the seller. They are paid for outside the market.",
    ("buyer", "seller", "product", "first_interval"),
    (
        Column("buyer", "text", "The participant whose obligation falls.", required=True),
        Column("seller", "text", "The participant whose obligation rises.", required=True),
        Column(
            "product",
            "choice",
            "scheduling is day-ahead scheduling reserve (DASR).",
            default="synchronized",
            choices=("synchronized", "non_synchronized", "secondary", "scheduling"),
        ),
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column("mw", "number", "Moved, up to all of the buyer's obligation.", "MW", required=True, minimum=0),
    ),
)

TABLES = (RESERVE_EVENTS, RESERVE_RESPONSES, TIER_1_REDUCTIONS, RESERVE_ENERGY_USE, RESERVE_BILATERALS)
