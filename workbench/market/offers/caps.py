"""Applies each seller's chosen cap level to its cost schedule."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from workbench.case import Row
from workbench.case.lookups import offer_curves
from workbench.market.horizon import Horizon
from workbench.rules import cap_levels


@dataclass(frozen=True)
class CapLevel:
    unit: str
    points: list[int]  # rows of offer_points
    cap: Floats  # by interval and point
    reason: str


class _Levels:
    def __init__(self, horizon: Horizon) -> None:
        self._horizon, self._rules = horizon, horizon.rules
        self._curves = offer_curves(horizon.case)
        self._price = horizon.compact_series("offer_points", "price")
        self._facts = {row["unit"]: row for row in horizon.rows("offer_caps")}
        self._bus = dict(zip(horizon.names("units"), horizon.column("units", "bus")))

    def _dearest(self, unit: str, schedule: str) -> float:
        return float(self._price[0, self._curves.get((unit, schedule), [])].max(initial=-np.inf))

    def _adder(self, unit: str) -> tuple[float | None, str]:
        above = self._dearest(unit, "market") > self._dearest(unit, "cost")
        return cap_levels.mitigated_adder(self._facts[unit], above, self._rules)

    def _shared_adder(self, facts: Row) -> tuple[float | None, str]:
        unit, other = facts["unit"], facts["associated_with"]
        adder = self._adder(other)[0]
        if adder is None:
            return None, f"{other} is not a Frequently Mitigated Unit"
        own, its = (self._facts[name].get("average_cost_offer", self._dearest(name, "cost")) for name in (unit, other))
        with_adder = float(cap_levels.mitigated_cap(np.array(its), adder, self._rules))
        bar = cap_levels.why_not_associated(facts, self._bus[unit] == self._bus[other], own, with_adder)
        return (None, bar) if bar else (adder, f"it is associated with {other}")

    def of(self, facts: Row) -> CapLevel:
        unit, level = facts["unit"], facts.get("level", "cost_plus")
        points = self._curves[unit, "cost"]
        cost = self._price[:, points]
        if level == "in_merit_lmp":
            hours = [(row["mwh"], row["lmp"]) for row in self._horizon.rows("in_merit_hours") if row["unit"] == unit]
            cap = np.full(cost.shape, cap_levels.in_merit_lmp(*zip(*sorted(hours))))
            return CapLevel(unit, points, cap, f"The weighted LMP of {len(hours)} in-merit hours, 6.4.2(a)(i).")
        reason = "Cost plus the lesser of 10% and $100, 6.4.2(a)(ii)."
        if level != "cost_plus":
            adder, why = self._adder(unit) if level == "frequently_mitigated" else self._shared_adder(facts)
            if adder is not None:
                section = "6.4.2(a)(iii)" if level == "frequently_mitigated" else "6.4.2(c)"
                reason = f"Cost plus the greater of 10% and ${adder:g}, as {why}, {section}."
                return CapLevel(unit, points, cap_levels.mitigated_cap(cost, adder, self._rules), reason)
            reason += f" It does not qualify for more: {why}."
        return CapLevel(unit, points, cap_levels.cost_plus(cost, self._rules), reason)


def cap_levels_of(horizon: Horizon) -> list[CapLevel]:
    rows = sorted(horizon.rows("offer_caps"), key=lambda row: row["unit"])
    return list(map(_Levels(horizon).of, rows)) if rows else []
