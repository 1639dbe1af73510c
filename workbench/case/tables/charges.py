"""Who bears the uplift, and the trades that settle outside the clearing."""

from collections.abc import Iterator
from itertools import combinations
from math import inf

from workbench.case.case import Case
from workbench.case.checking import problem_at, unknown_parties, unknown_transmission_zones
from workbench.case.clock import MARKETS
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.tables.common import BUS, FIRST_INTERVAL, LAST_INTERVAL, UNIT

REASONS = ("balancing", "deviations", "reliability", "black_start", "reactive", "interface")


REGIONS = ("east", "west")


COMMITMENT_REASONS = Table(
    "commitment_reasons",
    "Why a unit was scheduled, which decides who pays its operating reserve credits. Where rows overlap, the later "
    "one holds.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column(
            "reason",
            "choice",
            "balancing: called during the day, so its LMP decides (3.2.3(p)(ii)). deviations, reliability: as the "
            "reliability analysis found ((p)(i)). black_start, reactive, interface: 3.2.3(d).",
            default="balancing",
            choices=REASONS,
        ),
        Column("constraint_kv", "number", "Of the constraint that it ran for. Blank: none.", "kV", positive=True),
        Column("zone", "text", "The transmission zone that needed it. Blank: the unit's."),
    ),
)


ZONE_REGIONS = Table(
    "zone_regions",
    "The region of each transmission zone, for the rates of 3.2.3(q). PJM's own zones need no row.",
    ("zone",),
    (
        Column("zone", "text", "A zone of the buses, or a bus that has none.", required=True),
        Column("region", "choice", "Its region.", required=True, choices=REGIONS),
    ),
)


BILATERALS = Table(
    "bilaterals",
    "Energy sold between participants. The seller's bill takes it over from the buyer's, at the LMP.",
    ("name",),
    (
        Column("name", "text", "The contract.", required=True),
        Column("seller", "text", "A participant.", required=True),
        Column("buyer", "text", "Another participant.", required=True),
        Column("mw", "number", "The quantity.", "MW", required=True, minimum=0, varies=True),
        BUS,
        Column("market", "choice", "The first market that it is scheduled in.", default="day_ahead", choices=MARKETS),
    ),
)


EMERGENCY_TRADES = Table(
    "emergency_trades",
    "Marks an import as an emergency purchase from another control area, or an export as a sale to one (3.2.6).",
    ("transaction", "first_interval"),
    (
        Column("transaction", "text", "Its participant is the control area.", required=True, refers_to="transactions"),
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column("price", "number", "Agreed for its real-time MW.", "$/MWh", required=True),
        Column("minimum_generation", "flag", "It is for a minimum generation emergency.", default=False),
    ),
)


CURTAILED_EXPORTS = Table(
    "curtailed_exports",
    "Exports that the operator cut. They share the revenue of emergency sales (3.2.6(c)).",
    ("transaction", "first_interval"),
    (
        Column("transaction", "text", "The export.", required=True, refers_to="transactions"),
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column(
            "mw", "number", "What was cut. The transaction's own mw is what is left.", "MW", required=True, minimum=0
        ),
    ),
)


CONTROL_AREA_PAYMENTS = Table(
    "control_area_payments",
    "What other control areas paid for operating reserves. It lowers the balancing charges (3.2.3(g)).",
    ("name",),
    (
        Column("name", "text", "The control area, which gets a statement of its own.", required=True),
        Column("amount", "number", "Over the whole case.", "$", required=True, minimum=0),
    ),
)


def _zones(case: Case) -> Iterator[Problem]:
    return unknown_transmission_zones(case, "commitment_reasons", "zone_regions")


def _parties(case: Case) -> Iterator[Problem]:
    yield from unknown_parties(case, "bilaterals")
    for index, row in enumerate(case.rows("bilaterals")):
        if "seller" in row and row["seller"] == row.get("buyer"):
            yield problem_at("bilaterals", index, row, f"{row['seller']!r} cannot sell to itself.", "seller", "buyer")


def _curtailments(case: Case) -> Iterator[Problem]:
    imports = {row.get("name", "") for row in case.rows("transactions") if row.get("kind") == "import"}
    for index, row in enumerate(case.rows("curtailed_exports")):
        if row.get("transaction") in imports:
            yield problem_at("curtailed_exports", index, row, f"{row['transaction']!r} is an import.", "transaction")


def _one_price(case: Case) -> Iterator[Problem]:
    for (earlier, first), (index, row) in combinations(enumerate(case.rows("emergency_trades")), 2):
        starts = first.get("first_interval", 1), row.get("first_interval", 1)
        overlap = max(starts) <= min(first.get("last_interval", inf), row.get("last_interval", inf))
        # Rows that start together are reported as a repeated key.
        if overlap and starts[0] != starts[1] and first.get("transaction") == row.get("transaction"):
            cause = f"row {earlier + 1} already prices it in interval {max(starts)}."
            yield problem_at("emergency_trades", index, row, cause, "first_interval", "last_interval")


CHECKS = (_zones, _parties, _curtailments, _one_price)
