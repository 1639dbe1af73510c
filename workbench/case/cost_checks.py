"""Checks that cost data, cap levels, ownership and meters do not contradict themselves."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from workbench.case.case import Case
from workbench.case.checking import problem_at
from workbench.case.lookups import offer_curves
from workbench.case.problems import Problem


def _heat_input(case: Case) -> Iterator[Problem]:
    rows = case.rows("offer_points")
    if not any("heat_input" in row for row in rows):
        return
    for points in offer_curves(case).values():
        for before, index in pairwise(index for index in points if "heat_input" in rows[index]):
            low, high = rows[before]["heat_input"], rows[index]["heat_input"]
            if high < low:
                cause = f"the heat input falls from {low:g} to {high:g} as output rises."
                yield problem_at("offer_points", index, rows[index], cause, "heat_input", "mw")


def _verdicts(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("offers")):
        claimed = [column for column in row if column.endswith("_verified") and row[column]]
        if claimed and row.get("schedule") == "market":
            yield problem_at(
                "offers", index, row, "true belongs on the cost schedule: a market one is not verified.", *claimed
            )


def _cap_levels(case: Case) -> Iterator[Problem]:
    if not case.rows("offer_caps"):
        return
    curves, with_hours = offer_curves(case), set(case.column("in_merit_hours", "unit"))
    levels = dict(zip(case.column("offer_caps", "unit"), case.column("offer_caps", "level")))
    needs = {
        "frequently_mitigated": ("capped_share", "net_revenue", "avoidable_cost"),
        "associated": ("associated_with",),
    }
    for index, row in enumerate(case.rows("offer_caps")):
        unit, level, other = row.get("unit"), row.get("level", "cost_plus"), row.get("associated_with")
        if (unit, "cost") not in curves and (unit, "market") in curves:
            yield problem_at("offer_caps", index, row, "a cap needs the unit's cost schedule.", "unit")
        if missing := [column for column in needs.get(level, ()) if column not in row]:
            yield problem_at("offer_caps", index, row, f"the level {level} needs a value here.", *missing)
        if level == "in_merit_lmp" and unit not in with_hours:
            yield problem_at("offer_caps", index, row, "in_merit_lmp needs the unit's in_merit_hours.", "level")
        if other and (level != "associated" or levels.get(other) != "frequently_mitigated"):
            cause = f"its level must be associated, and that of {other!r} frequently_mitigated."
            yield problem_at("offer_caps", index, row, cause, "associated_with", "level")


def _parents(case: Case) -> Iterator[Problem]:
    parents = dict(zip(case.column("participants", "name"), case.column("participants", "parent")))
    for index, row in enumerate(case.rows("participants")):
        name, seen = row.get("parent"), set()
        while name and name != row.get("name") and name not in seen:
            seen.add(name)
            name = parents.get(name)
        if seen and name == row.get("name"):
            yield problem_at("participants", index, row, f"{row['parent']!r} is also owned by it.", "parent")


def _shared_meters(case: Case) -> Iterator[Problem]:
    if not case.rows("participants"):
        return
    with_loads = {row.get("participant", row.get("name")) for row in case.rows("loads")}
    taken: Counter[str] = Counter()
    for index, row in enumerate(case.rows("participants")):
        host = row.get("metered_by")
        if (host is None) != ("share" not in row):
            yield problem_at("participants", index, row, "each needs the other.", "metered_by", "share")
        elif host is not None and host not in with_loads:
            yield problem_at("participants", index, row, f"{host!r} has no loads to share.", "metered_by")
        elif host is not None:
            taken[host] += row["share"]
            if taken[host] > 1 + 1e-9:
                yield problem_at(
                    "participants", index, row, f"the shares of {host!r} add up to {taken[host]:g}.", "share"
                )


def _netted_meters(case: Case) -> Iterator[Problem]:
    profiled = {(row.get("name"), row.get("column")) for row in case.rows("profiles") if row.get("table") == "loads"}
    for index, row in enumerate(case.rows("loads")):
        name = row.get("name")
        behind = row.get("behind_meter_mw", (name, "behind_meter_mw") in profiled)
        if behind and "metered_mw" not in row and (name, "metered_mw") not in profiled:
            yield problem_at("loads", index, row, "it is netted from metered_mw, which is blank.", "behind_meter_mw")


CHECKS = (_heat_input, _verdicts, _cap_levels, _parents, _shared_meters, _netted_meters)
