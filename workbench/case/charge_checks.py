"""Checks of the tables that allocate charges."""

from collections.abc import Iterator
from itertools import combinations
from math import inf

from workbench.case.case import Case
from workbench.case.checking import problem_at, unknown_parties, unknown_transmission_zones
from workbench.case.problems import Problem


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
