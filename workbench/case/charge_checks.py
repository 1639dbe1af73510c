"""Checks of the tables that allocate charges."""

from collections.abc import Iterator
from itertools import combinations
from math import inf

from workbench.case.case import SYSTEM_BUS, Case
from workbench.case.consistency import problem_at
from workbench.case.problems import Problem, suggest

_OWNED = ("units", "loads", "bids", "transactions", "participants", "control_area_payments")


def _zones(case: Case) -> Iterator[Problem]:
    zones = {str(row.get("zone", row.get("name", ""))) for row in case.rows("buses")} or {SYSTEM_BUS}
    for table in ("commitment_reasons", "zone_regions"):
        for index, row in enumerate(case.rows(table)):
            if "zone" in row and row["zone"] not in zones:
                cause = f"{row['zone']!r} is not the zone of a bus.{suggest(row['zone'], zones)}"
                yield problem_at(table, index, row, cause, "zone")


def _parties(case: Case) -> Iterator[Problem]:
    if not case.rows("bilaterals"):
        return
    known = {str(row.get("participant", row.get("name", ""))) for table in _OWNED for row in case.rows(table)}
    known |= {"Load"} if case.setting("load_mw") and not case.rows("loads") else set()
    for index, row in enumerate(case.rows("bilaterals")):
        for side in ("seller", "buyer"):
            if side in row and row[side] not in known:
                cause = f"{row[side]!r} owns nothing and is not in participants.{suggest(row[side], known)}"
                yield problem_at("bilaterals", index, row, cause, side)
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
