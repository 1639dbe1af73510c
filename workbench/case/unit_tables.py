"""The columns that describe units and their offers."""

from workbench.case.columns import Column, Table
from workbench.case.network_tables import BUS

FAST_START_TYPES = (
    "fuel_cell",
    "combustion_turbine",
    "diesel",
    "hydro",
    "pumped_storage",
    "battery",
    "solar",
    "landfill",
    "wind",
    "load_response",
)
UNIT_TYPES = (*FAST_START_TYPES, "steam", "combined_cycle", "nuclear", "emergency", "other")
COMMITMENTS = ("economic", "committed", "self_scheduled", "offline", "unavailable")

PARTICIPANT = Column("participant", "text", "Who is paid or charged for it. Blank: its own name.")
UNIT = Column("unit", "text", "The unit.", required=True, refers_to="units")
SCHEDULE = Column("schedule", "choice", "Cost-based or market-based.", default="cost", choices=("cost", "market"))

UNITS = Table(
    "units",
    "Generators and load response. Each needs offer points.",
    ("name",),
    (
        Column("name", "text", "The unit.", required=True),
        Column("type", "choice", "Decides whether it is a fast-start resource.", default="other", choices=UNIT_TYPES),
        Column(
            "commitment",
            "choice",
            "economic: the run decides. committed, self_scheduled: on. offline: off, but may hold reserve. "
            "unavailable: does nothing.",
            default="economic",
            choices=COMMITMENTS,
            varies=True,
        ),
        Column("eco_min", "number", "Lowest output while on.", "MW", 0.0, varies=True),
        Column("eco_max", "number", "Highest output.", "MW", required=True, varies=True),
        BUS,
        PARTICIPANT,
        Column("ramp_rate", "number", "Up and down. Blank: unlimited.", "MW/min", minimum=0),
        Column("notification_min", "number", "Notice needed before a start.", "min", 0.0, minimum=0),
        Column("start_up_min", "number", "Time to start. Offline reserve needs it stated.", "min", minimum=0),
        Column("min_run_min", "number", "Minimum run time.", "min", 0.0, minimum=0),
        Column("min_down_min", "number", "Minimum down time (for load response, time reduced).", "min", 0.0, minimum=0),
        Column(
            "minutes_online",
            "number",
            "Time on before interval 1; 0 if it was off. Blank: long on if committed or self-scheduled, else off.",
            "min",
            minimum=0,
        ),
        Column("minutes_offline", "number", "Time off before interval 1. Blank: long.", "min", minimum=0),
        Column("initial_mw", "number", "Output before interval 1. Blank: no ramp limit in interval 1.", "MW"),
        Column("reserve_limit_mw", "number", "Cap on its total reserve.", "MW", minimum=0, varies=True),
        Column("reserve_offer", "number", "Offer for synchronized reserve.", "$/MWh", 0.0, minimum=0, varies=True),
        Column("fast_start", "flag", "True: approved, 2.2A(b). False: status lost, 2.2A(c). Blank: by type."),
        Column("pseudo_tied", "flag", "Pseudo-tied, and not giving PJM all its output.", default=False),
        Column("dynamically_scheduled", "flag", "Dynamically scheduled.", default=False),
        Column("hydro_optimized", "flag", "Pumped storage scheduled by the hydro optimizer.", default=False),
        Column("local_protection", "flag", "Run for local protection: cannot set price, 2.4(g).", default=False),
        Column("emergency_only", "flag", "Emergency load response, or the like: a last resort.", default=False),
        Column("emergency_max", "number", "Replaces eco_max in a maximum_generation emergency.", "MW"),
        Column("ramp_down_rate", "number", "Blank: ramp_rate.", "MW/min", minimum=0),
        Column("start_up_mw", "number", "Day ahead, the most in the hour of a start, within its ramp.", "MW"),
        Column("shut_down_mw", "number", "Day ahead, the most in the hour before a stop, within its ramp.", "MW"),
        Column(
            "intermediate_after_min", "number", "Time off that makes a start intermediate.", "min", 480.0, minimum=0
        ),
        Column("cold_after_min", "number", "Time off that makes a start cold.", "min", 2880.0, minimum=0),
        Column("max_daily_starts", "integer", "Blank: no limit.", minimum=0),
        Column("storage_mwh", "number", "Energy that it can store, as delivered.", "MWh", positive=True),
        Column("charge_mw", "number", "Fastest charging. Blank: eco_max.", "MW", minimum=0),
        Column("round_trip_efficiency", "number", "MWh out for each MWh in.", default=1.0, positive=True, maximum=1),
        Column("initial_mwh", "number", "Stored before interval 1. Blank: half full.", "MWh", minimum=0),
        Column(
            "additionally_scheduled",
            "choice",
            "Scheduled outside the market, and so counted by the RTOR calculator.",
            choices=("before_day_ahead", "after_day_ahead"),
        ),
        Column(
            "called_at_hour",
            "number",
            "Clock hour of the operating day at which an after_day_ahead unit is called. Blank: before the day.",
            "h",
            minimum=0,
            maximum=24,
        ),
        Column("controlled_by", "text", "Who controls it by contract, for the pivotal supplier tests (6.4.1(f)(iii))."),
        Column(
            "elects_cost",
            "flag",
            "The seller has elected its cost schedule (6.4.1(h)(iii)).",
            default=False,
            varies=True,
        ),
        Column("metered_mw", "number", "Real-time output, for settlement. Blank: as dispatched.", "MW", varies=True),
        Column("spilling", "flag", "Hydro whose water cannot be kept for later.", default=False, varies=True),
        Column("costs_approved", "flag", "False: it is not made whole above the caps, 3.2.3(r).", default=True),
        Column("fuel_price", "number", "Hub price. The screens add 10%.", "$/MMBtu", minimum=0, varies=True),
        Column("performance_factor", "number", "Actual over theoretical fuel burn.", default=1.0, positive=True),
        Column("cost_adder", "number", "The screens' adder, as a fraction.", default=0.1, minimum=0, maximum=0.1),
        Column("start_fuel", "number", "Fuel burnt in a start.", "MMBtu", minimum=0),
        Column("start_maintenance", "number", "Maintenance and labor for a start.", "$", minimum=0),
        Column("station_service_cost", "number", "Power used in a start.", "$", minimum=0),
    ),
)

OFFERS = Table(
    "offers",
    "The commitment costs of each offer schedule. The row is optional.",
    ("unit", "schedule"),
    (
        UNIT,
        SCHEDULE,
        Column("no_load_cost", "number", "Cost of being on at 0 MW.", "$/h", 0.0, varies=True),
        Column("start_up_cost", "number", "Hot start (load response: shutdown).", "$", 0.0, minimum=0, varies=True),
        Column("intermediate_start_cost", "number", "Blank: the hot start's.", "$", minimum=0),
        Column("cold_start_cost", "number", "Blank: the intermediate start's.", "$", minimum=0),
        Column("sloped", "flag", "Prices run linearly between the points, instead of in blocks.", default=False),
        Column("incremental_verified", "flag", "A verdict on the cost offer's curve. Overrides the screen."),
        Column("no_load_verified", "flag", "A verdict on its no-load cost. Overrides the screen."),
        Column("start_up_verified", "flag", "A verdict on its start-up cost. Overrides the screen."),
    ),
)

OFFER_POINTS = Table(
    "offer_points",
    "The offer curves: MW rising, price not falling. The last price extends to eco_max.",
    ("unit", "schedule", "mw"),
    (
        UNIT,
        SCHEDULE,
        Column("mw", "number", "End of the segment.", "MW", required=True),
        Column("price", "number", "Incremental offer.", "$/MWh", required=True, varies=True),
        Column("heat_input", "number", "Fuel burnt at this output, for the screens.", "MMBtu/h", minimum=0),
    ),
)

TABLES = (UNITS, OFFERS, OFFER_POINTS)
