"""Reserve requirements, the energy that reserve uses, and trades of the obligation."""

from collections.abc import Iterator

from workbench.case.case import RTO, Case
from workbench.case.checking import problem_at, unknown_parties, unknown_reserve_zones
from workbench.case.clock import MARKETS
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.tables.common import FIRST_INTERVAL, LAST_INTERVAL, UNIT

SERVICES = ("synchronized", "primary", "thirty_minute", "regulation")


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
        Column("multiple", "number", "Times the largest unit, such as 1.3 or 1.5.", default=1.0, positive=True),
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


RESERVE_ENERGY_USE = Table(
    "reserve_energy_use",
    "Power that a unit draws while it holds synchronized reserve. It costs the LMP, in the price and in its credit "
    "(3.2.3A(e), (f)).",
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


def _requirements(case: Case) -> Iterator[Problem]:
    table = "reserve_requirements"
    yield from unknown_reserve_zones(case, table)
    keys = set(zip(*(case.column(table, name) for name in ("service", "zone", "market"))))
    profiled = {str(row.get("name")).split("/")[0] for row in case.rows("profiles") if row.get("table") == table}
    for index, row in enumerate(case.rows(table)):
        service, zone, basis = row.get("service"), row.get("zone", RTO), row.get("basis", "fixed")
        if basis == "fixed" and "mw" not in row and service not in profiled:
            yield problem_at(table, index, row, "a fixed requirement needs its mw.", "mw", "basis")
        if row.get("multiple", 1) != 1 and basis != "largest_unit":
            cause = f"{row['multiple']:g} multiplies only the basis largest_unit, not {basis}."
            yield problem_at(table, index, row, cause, "multiple", "basis")
        if basis in ("rtor", "dasr") and not case.setting("peak_load_forecast_mw"):
            yield problem_at(table, index, row, f"{basis} needs the peak_load_forecast_mw setting.", "basis")
        if basis == "rtor" and service == "primary":
            yield problem_at(table, index, row, "rtor is built on the primary requirement.", "basis", "service")
        if row.get("market", "both") != "both" and (service, zone, "both") in keys:
            cause = f"another row already sets {service} in {zone} for both markets."
            yield problem_at(table, index, row, cause, "market")


def _parties(case: Case) -> Iterator[Problem]:
    return unknown_parties(case, "reserve_bilaterals")


CHECKS = (_requirements, _parties)
