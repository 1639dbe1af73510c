"""Lost opportunity cost (3.2.3(f) to (f-5)), and cancellation fees."""

import numpy as np

from solver.arrays import Bools, Floats, ratio, spells
from workbench.market.fleet import Status
from workbench.rules.thresholds import exceeds
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services

FLEXIBLE_MIN = 120  # a Flexible Resource's longest lead time, and longest minimum run


def lost_opportunity(mw_given_up: Floats, lmp: Floats, their_cost: Floats) -> Floats:
    """(f), (f-1)(i) and (f-4), in $/h: (A x B) - C.

    >>> lost_opportunity(np.array([40.0, 40]), np.array([50.0, 10]), np.array([800.0, 800])).tolist()
    [1200.0, 0.0]
    """
    return np.maximum(mw_given_up * lmp - their_cost, 0)


def not_called(mw: Floats, real_time: Floats, day_ahead: Floats, cost: Floats, start_up_share: Floats) -> Floats:
    """(f-1)(ii), in $/h: the greater of the profit missed and the cost of buying the schedule back.

    >>> not_called(*np.array([[50.0, 50], [90, 70], [70, 60], [3000, 3000], [400, 400]])).tolist()
    [1100.0, 500.0]
    """
    return np.maximum(np.maximum(mw * real_time - cost - start_up_share, (real_time - day_ahead) * mw), 0)


def hydro_opportunity(mw_given_up: Floats, lmp: Floats, later_price: Floats) -> Floats:
    """(f-2), in $/h. Negative MW were made to run, with water that was worth more later.

    >>> hydro_opportunity(np.array([10.0, -10, 10]), np.array([50.0, 20, 20]), np.array([35.0, 35, 35])).tolist()
    [150.0, 150.0, 0.0]
    """
    return np.maximum(mw_given_up * (lmp - later_price), 0)


def dispatch_differential(best_profit: Floats, revenues: tuple[Floats, Floats], costs: tuple[Floats, Floats]) -> Floats:
    """(f-5)(iv), in $/h. The revenues and costs are those of its dispatch and of its actual output.

    >>> float(dispatch_differential(6000.0, (5600.0, 5200.0), (1400.0, 1300.0)))
    1700.0
    """
    return np.maximum(best_profit - (np.maximum(*revenues) - np.minimum(*costs)), 0)


def cancellation_fee(cost: float, start_up_cost: float) -> float:
    """
    >>> cancellation_fee(700, 500)
    500
    """
    return min(cost, start_up_cost)


def settle_opportunity(day: Day, ledger: Ledger, services: Services) -> None:
    fees = np.zeros_like(day.actual_mw)
    for row, when in day.events("cancellations"):
        at = int(np.argmax(when)), day.unit(row["unit"])
        fees[at] += cancellation_fee(row["cost"], day.on_grid(day.last.offers.start_up)[at])
    ledger.pay_units("cancellation_fee", fees)
    if day.real_time_outcome is None:
        return
    fleet = day.fleet
    flexible = ~exceeds(fleet.lead_min, FLEXIBLE_MIN) & ~exceeds(fleet.min_run_min, FLEXIBLE_MIN)
    eligible = ~(flexible & _raised_its_offer(day))
    idle = flexible & day.day_ahead.on & (day.last.terms.status == Status.OFFLINE) & ~day.running
    instructed = _settle_instructions(day, ledger, eligible, idle)
    if idle.any():
        _settle_not_called(day, ledger, idle & eligible)
    if day.rules.pricing != "dispatch":
        _settle_differential(day, ledger, day.running & eligible & ~instructed & ~services.committed & ~fleet.emergency)


def _raised_its_offer(day: Day) -> Bools:
    """Whether the schedule that it was committed on day ahead is dearer in real time."""
    if (before := day.day_ahead_outcome) is None:
        return np.zeros(day.actual_mw.shape, bool)
    top, now = before.inputs.fleet.eco_max, day.last.inputs.offers.in_force(day.on_grid(before.terms.on_market))
    was = day.on_grid(before.offers.curves.cost(top) + before.offers.no_load)
    return day.day_ahead.on & exceeds(now.curves.cost(day.on_grid(top)) + now.no_load, was)


def _settle_instructions(day: Day, ledger: Ledger, eligible: Bools, idle: Bools) -> Bools:
    """Returns where any instruction held."""
    instructed, by_formula, reduced = np.zeros((3, *idle.shape), bool)
    agreed = np.zeros(idle.shape)
    for row, when in day.events("instructions"):
        unit = day.unit(row["unit"])
        instructed[when, unit] = True
        if row.get("reason", "reliability") != "reliability":
            continue
        if "agreed_amount" in row:
            agreed[when, unit] += row["agreed_amount"] / when.sum()
        else:
            by_formula[when, unit], reduced[when, unit] = True, row["action"] == "reduce"
    ledger.pay_units("agreed_lost_opportunity_cost", agreed)
    if by_formula.any():
        offers, lmp, given_up = day.last.offers, day.real_time.unit_lmp, day.economic_mw - day.actual_mw
        paid = (by_formula & eligible & ~idle & (day.last.terms.status != Status.UNAVAILABLE)) * day.hours
        hydro = day.hydro
        cost = offers.curves.cost(day.economic_mw) - offers.curves.cost(day.actual_mw) + offers.no_load * ~day.running
        lost = lost_opportunity(given_up, lmp, cost) * (reduced & ~hydro & (given_up > 0))
        ledger.pay_units("lost_opportunity_cost", lost * paid)
        # Water that was made to run is what it gave beyond its day-ahead schedule.
        moved = np.where(reduced, np.maximum(given_up, 0), np.minimum(day.day_ahead.mw - day.actual_mw, 0))
        ledger.pay_units("hydro_lost_opportunity_cost", hydro_opportunity(moved, lmp, day.hydro_price) * hydro * paid)
    return instructed


def _settle_not_called(day: Day, ledger: Ledger, idle: Bools) -> None:
    before, offers = day.day_ahead, day.last.offers
    start_up_share = np.zeros(idle.shape)
    for unit in np.flatnonzero(idle.any(axis=0)):
        for block in spells(before.on[:, unit]):
            if not day.running[block, unit].any():
                start_up = day.on_grid(offers.start_up)[block.start, unit]
                start_up_share[block, unit] = ratio(start_up, (block.stop - block.start) * day.hours)
    cost = offers.curves.cost(before.mw) + offers.no_load
    credit = not_called(before.mw, day.real_time.unit_lmp, before.unit_lmp, cost, start_up_share)
    ledger.pay_units("not_called_lost_opportunity_cost", credit * idle * day.hours)


def _settle_differential(day: Day, ledger: Ledger, paid: Bools) -> None:
    curves, terms, lmp = day.last.offers.curves, day.last.terms, day.real_time.unit_lmp
    expected, dispatched = np.clip(curves.output_at(lmp), terms.floor, terms.ceiling), day.last.dispatch.mw
    actual = day.actual_mw + day.last.inputs.charging(day.last.dispatch)
    credit = dispatch_differential(
        expected * lmp - curves.cost(expected),
        (dispatched * lmp, actual * lmp),
        (curves.cost(dispatched), curves.cost(actual)),
    )
    ledger.pay_units("dispatch_differential", np.where(paid & (credit > 1e-3), credit, 0) * day.hours)
