"""Lost opportunity cost (3.2.3(f) to (f-5)), and cancellation fees."""

import numpy as np

from solver.arrays import Bools, Floats, ratio, spells
from workbench.market.fleet import Status
from workbench.market.outcome import MarketOutcome
from workbench.rules.thresholds import exceeds
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reductions import hydro_opportunity, reduction_losses

FLEXIBLE_MIN = 120  # a Flexible Resource's longest lead time, and longest minimum run


def not_called(mw: Floats, real_time: Floats, day_ahead: Floats, cost: Floats, start_up_share: Floats) -> Floats:
    """(f-1)(ii), in $/h: the greater of the profit missed and the cost of buying the schedule back.

    >>> not_called(*np.array([[50.0, 50], [90, 70], [70, 60], [3000, 3000], [400, 400]])).tolist()
    [1100.0, 500.0]
    """
    return np.maximum(np.maximum(mw * real_time - cost - start_up_share, (real_time - day_ahead) * mw), 0)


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


def settle_opportunity(day: Day, ledger: Ledger, in_service: Bools) -> None:
    """`in_service` is where a unit is committed to an ancillary service, which rules out a dispatch differential."""
    if day.case.rows("cancellations"):
        _settle_cancellations(day, ledger)
    if day.real_time_outcome is None:
        return
    fleet, eligible, idle = day.fleet, ~day.never, day.never
    if (before := day.day_ahead_outcome) is not None:
        flexible = ~exceeds(fleet.lead_min, FLEXIBLE_MIN) & ~exceeds(fleet.min_run_min, FLEXIBLE_MIN)
        eligible = ~(flexible & _raised_its_offer(day, before))
        idle = flexible & day.day_ahead.on & (day.last.terms.status == Status.OFFLINE) & ~day.running
    reduced = _settle_instructions(day, ledger, eligible & ~idle) if day.case.rows("instructions") else day.never
    if idle.any():
        _settle_not_called(day, ledger, idle & eligible)
    if day.rules.pricing != "dispatch":
        excluded = reduced | in_service | fleet.emergency
        _settle_differential(day, ledger, day.running & eligible & ~excluded)


def _settle_cancellations(day: Day, ledger: Ledger) -> None:
    fees, start_up = np.zeros(day.nothing.shape), day.on_grid(day.last.offers.start_up)
    for row, when in day.events("cancellations"):
        at = int(np.argmax(when)), day.unit(row["unit"])
        fees[at] += cancellation_fee(row["cost"], start_up[at])
    ledger.pay_units("cancellation_fee", fees)


def _raised_its_offer(day: Day, before: MarketOutcome) -> Bools:
    """Whether the schedule that it was committed on day ahead is dearer in real time."""
    top, now = before.inputs.fleet.eco_max, day.last.inputs.offers.in_force(day.on_grid(before.terms.on_market))
    was = day.on_grid(before.offers.curves.cost(top) + before.offers.no_load)
    return day.day_ahead.on & exceeds(now.curves.cost(day.on_grid(top)) + now.no_load, was)


def _settle_instructions(day: Day, ledger: Ledger, eligible: Bools) -> Bools:
    """Those for reliability. Returns where a unit was told to reduce."""
    by_formula, reduced = np.zeros((2, *eligible.shape), bool)
    agreed = np.zeros(eligible.shape)
    for row, when in day.events("instructions"):
        if row.get("reason", "reliability") != "reliability":
            continue
        unit = day.unit(row["unit"])
        reduced[when, unit] |= row["action"] == "reduce"
        if "agreed_amount" in row:
            agreed[when, unit] += row["agreed_amount"] / when.sum()
        else:
            by_formula[when, unit] = True
    ledger.pay_units("agreed_lost_opportunity_cost", agreed)
    if by_formula.any():
        hours = (by_formula & eligible & (day.last.terms.status != Status.UNAVAILABLE)) * day.hours
        lost = np.where(reduced, reduction_losses(day), _water_made_to_run(day)) * hours
        ledger.pay_units("lost_opportunity_cost", lost * ~day.fleet.hydro)
        ledger.pay_units("hydro_lost_opportunity_cost", lost * day.fleet.hydro)
    return reduced


def _water_made_to_run(day: Day) -> Floats:
    """(f-2), in $/h: on what hydro gave beyond its day-ahead schedule or, in a real-time case, beyond merit order."""
    scheduled = day.day_ahead.mw if day.day_ahead_outcome else day.economic_mw
    given_up = np.minimum(scheduled - day.actual_mw, 0) * day.fleet.hydro
    return hydro_opportunity(given_up, day.real_time.unit_lmp, day.hydro_price)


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


def _settle_differential(day: Day, ledger: Ledger, eligible: Bools) -> None:
    terms, lmp = day.last.terms, day.real_time.unit_lmp
    expected = np.clip(day.last.offers.curves.output_at(lmp), terms.floor, terms.ceiling)
    dispatched, actual = day.last.dispatch.mw, day.gross_mw
    apart = eligible & ((expected != dispatched) | (actual != dispatched))
    if not apart.any():
        return
    curves, lmp = day.curves_at(apart), lmp[apart]
    expected, dispatched, actual = expected[apart], dispatched[apart], actual[apart]
    credit = dispatch_differential(
        expected * lmp - curves.cost(expected),
        (dispatched * lmp, actual * lmp),
        (curves.cost(dispatched), curves.cost(actual)),
    )
    credits = np.zeros(apart.shape)
    credits[apart] = np.where(credit > 1e-3, credit, 0) * day.hours  # less is the solver's rounding noise
    ledger.pay_units("dispatch_differential", credits)
