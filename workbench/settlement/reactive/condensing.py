"""Synchronous condensing: for reactive support (3.2.3B(i)), after a contingency (3.2.3C), or else (3.2.3(i))."""

import numpy as np

from solver.arrays import Bools, Floats
from solver.problem import SYNCHRONIZED
from workbench.case import Row
from workbench.market.fleet import Status
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services
from workbench.settlement.positions import LOAD
from workbench.settlement.reactive.payers import charge_daily, daily_shares, zone_load

_CHARGES = {
    "reactive": "reactive_charge",
    "post_contingency": "post_contingency_condensing_charge",
    "other": "other_condensing_charge",
}


def cost_to_condense(hourly_cost: float, energy_use_mw: float, lmp: Floats, opportunity_cost: float) -> Floats:
    """(A), (B) and (D) of 3.2.3B(i) and 3.2.3C(b), in $/h."""
    return hourly_cost + energy_use_mw * lmp + opportunity_cost


def condensing_credit(reserve_value: Floats, cost: Floats) -> Floats:
    """3.2.3B(i), 3.2.3C(b): by interval, whichever of the two is higher over the spell."""
    return reserve_value if reserve_value.sum() > cost.sum() else cost


def settle_condensing(day: Day, ledger: Ledger) -> tuple[Services, Floats]:
    """The second value is T x P: the condensers' reserve, shared as their cost is."""
    shape, relief = day.last.dispatch.mw.shape, np.zeros((day.count, len(day.participants)))
    paid = {purpose: np.zeros(shape) for purpose in _CHARGES}
    profit, condensing = np.zeros(shape), np.zeros(shape, bool)
    for row, asked in day.events("condensing"):
        unit, purpose = day.unit(row["unit"]), row["purpose"]
        when = asked & (day.last.dispatch.on[:, unit] < 0.5) & (day.fleet.status[:, unit] != Status.UNAVAILABLE)
        if missed := np.count_nonzero(asked & ~when):
            ledger.notices.append(
                f"{row['unit']} is generating or unavailable in {missed} of its {asked.sum()} condensing intervals, "
                "which are not credited."
            )
        reserve_mw, cost = when * row.get("synchronized_mw", 0.0), _cost(day, row, when)
        price = day.last.prices["pricing"].reserve[:, day.reserve_zone[day.fleet.bus[unit]], SYNCHRONIZED]
        credit = condensing_credit(reserve_mw * price * day.hours, cost)
        payers = day.mwh((*LOAD, "export")) if purpose == "other" else zone_load(day, row)
        charge_daily(day, ledger, _CHARGES[purpose], credit, payers)
        relief += reserve_mw[:, None] * daily_shares(day, payers)
        paid[purpose][:, unit] += credit
        profit[:, unit] += credit - cost
        condensing[when, unit] = True
    for purpose, amounts in paid.items():
        ledger.pay_units(f"{purpose}_condensing", amounts)
    return Services.of(day, condensing, revenue=paid["reactive"], reactive=profit), relief


def _cost(day: Day, row: Row, when: Bools) -> Floats:
    """$ by interval. The start falls in the first."""
    lmp = (day.real_time if day.real_time_outcome else day.day_ahead).unit_lmp[:, day.unit(row["unit"])]
    foregone = row.get("opportunity_cost", 0.0)
    running = cost_to_condense(row.get("hourly_cost", 0.0), row.get("energy_use_mw", 0.0), lmp, foregone)
    return when * (running * day.hours + (np.cumsum(when) == 1) * row.get("start_up_cost", 0.0))
