"""Who owns what, and at what level an offer is capped."""

from collections import Counter
from collections.abc import Iterator

from workbench.case.case import Case
from workbench.case.checking import problem_at
from workbench.case.columns import Column, Table
from workbench.case.lookups import offer_curves
from workbench.case.problems import Problem
from workbench.case.tables.common import UNIT

PARTICIPANTS = Table(
    "participants",
    "Facts about participants. The row is optional.",
    ("name",),
    (
        Column("name", "text", "The participant, as the other tables name it.", required=True),
        Column("parent", "text", "Affiliates share a parent, and are one supplier in the pivotal supplier tests."),
        Column("metered_by", "text", "The participant whose meters include its load (3.2.7(b))."),
        Column("share", "number", "Its agreed part of that participant's loads.", minimum=0, maximum=1),
    ),
)


OFFER_CAPS = Table(
    "offer_caps",
    "The cap level that a seller has chosen (6.4.2). With a row, the unit's cost schedule is read as its bare "
    "incremental cost, and the cap takes its place. Without one, the cost schedule is the cap.",
    ("unit",),
    (
        UNIT,
        Column(
            "level",
            "choice",
            "A unit that does not qualify for the last two gets cost_plus.",
            default="cost_plus",
            choices=("cost_plus", "in_merit_lmp", "frequently_mitigated", "associated"),
        ),
        Column("capped_share", "number", "Share of its run hours capped, over 12 months.", minimum=0, maximum=1),
        Column("net_revenue", "number", "Projected market and capacity revenues.", "$/MW-year"),
        Column("avoidable_cost", "number", "Avoidable Cost Rate.", "$/MW-year", minimum=0),
        Column("frr_or_part_v", "flag", "In an FRR plan, or paid under Part V of the Tariff.", default=False),
        Column("external", "flag", "Outside PJM, or subject to another dispatch.", default=False),
        Column("associated_with", "text", "The frequently mitigated unit at its site.", refers_to="units"),
        Column("same_design", "flag", "It has that unit's design class and primary fuel.", default=False),
        Column("substitute", "flag", "It is regularly dispatched in that unit's place.", default=False),
        Column("average_cost_offer", "number", "Over 12 months. Blank: its cost at eco_max.", "$/MWh"),
    ),
)


IN_MERIT_HOURS = Table(
    "in_merit_hours",
    "Past hours in which a unit ran in merit order, for the in_merit_lmp cap.",
    ("unit", "hour"),
    (
        UNIT,
        Column("hour", "text", "Any label for the hour.", required=True),
        Column("mwh", "number", "Energy delivered.", "MWh", required=True, positive=True),
        Column("lmp", "number", "LMP at its bus.", "$/MWh", required=True),
    ),
)


def _cap_levels(case: Case) -> Iterator[Problem]:
    if not case.rows("offer_caps"):
        return
    curves, with_hours = offer_curves(case), set(case.column("in_merit_hours", "unit"))
    levels = dict(zip(case.column("offer_caps", "unit"), case.column("offer_caps", "level")))
    rated = {row.get("name") for row in case.rows("units") if "heat_rate" in row}
    needs = {
        "frequently_mitigated": ("capped_share", "net_revenue", "avoidable_cost"),
        "associated": ("associated_with",),
    }
    for index, row in enumerate(case.rows("offer_caps")):
        unit, level, other = row.get("unit"), row.get("level", "cost_plus"), row.get("associated_with")
        if (unit, "cost") not in curves and (unit, "market") in curves and unit not in rated:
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


CHECKS = (_cap_levels, _parents, _shared_meters)
