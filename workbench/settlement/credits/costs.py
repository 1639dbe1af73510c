"""What each unit's schedules cost as offered, and what its energy is worth. All are $, T x G."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats, Ints
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing.run import capped_curves
from workbench.rules.amortization import amortization_min
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger


@dataclass(frozen=True, eq=False)
class OfferedCost:
    running: Floats  # no-load and energy, less anything above the caps that has not been approved
    start_up: Floats
    over_caps: Floats  # 3.2.3(r), approved or not
    unapproved: Floats


def _offered(day: Day, outcome: MarketOutcome, on: Bools, mw: Floats) -> OfferedCost:
    """`on` and `mw` are in the outcome's own intervals."""
    offers = outcome.offers
    energy = offers.curves.cost(mw)
    running = day.on_grid(energy + offers.no_load * on) * day.hours
    start_up = np.zeros(running.shape)
    np.copyto(start_up[:: day.count // len(mw)], offers.start_up, where=outcome.terms.starting & on)
    for started, unit in zip(*np.nonzero(outcome.terms.starting & (outcome.dispatch.on > 0.5) & ~on)):
        # Its meter read nothing at first, so the start counts from when it did run, if that was in this commitment.
        committed = np.logical_and.accumulate(outcome.dispatch.on[started:, unit] > 0.5)
        if (ran := np.flatnonzero(committed & on[started:, unit])).size:
            start_up[started + ran[0], unit] = np.broadcast_to(offers.start_up, on.shape)[started, unit]
    capped = capped_curves(offers.curves, outcome.composite.price_cap)
    if capped is offers.curves:
        return OfferedCost(running, start_up, day.nothing, day.nothing)
    over_caps = day.on_grid(energy - capped.cost(mw)) * day.hours
    unapproved = over_caps * ~day.horizon.flags("units", "costs_approved")
    return OfferedCost(running - unapproved, start_up, over_caps, unapproved)


def min_run_intervals(day: Day) -> Floats:
    """By unit, in real time."""
    return amortization_min(day.fleet.min_run_min) / day.horizon.minutes


def elapsed_share(first: Ints, count: int, min_run: Floats) -> Floats:
    """Of a start-up cost, in a real-time case that ends inside the minimum run (our reading).

    >>> elapsed_share(np.array([0, 9]), 12, np.array([12.0, 12])).tolist()
    [1.0, 0.25]
    """
    return np.minimum((count - first) / min_run, 1)


def day_ahead_cost(day: Day) -> OfferedCost:
    if (outcome := day.day_ahead_outcome) is None:
        return OfferedCost(*[day.nothing] * 4)
    return _offered(day, outcome, outcome.dispatch.on > 0.5, outcome.dispatch.mw)


def real_time_cost(day: Day) -> OfferedCost:
    if day.real_time_outcome is None:
        return OfferedCost(*[day.nothing] * 4)
    cost = _offered(day, day.real_time_outcome, day.running, day.gross_mw)
    if day.day_ahead_outcome is None and cost.start_up.any():
        runs_to_the_end = np.logical_and.accumulate(day.running[::-1])[::-1]
        first, unit = np.nonzero(runs_to_the_end & (cost.start_up != 0))
        cost.start_up[first, unit] *= elapsed_share(first, day.count, min_run_intervals(day)[unit])
    return cost


class Costs:
    """What the two make-whole credits both need."""

    def __init__(self, day: Day, ledger: Ledger) -> None:
        self.day_ahead, self.real_time = day_ahead_cost(day), real_time_cost(day)
        self.day_ahead_value = ledger.of_units("day_ahead_energy")
        self.total_value = ledger.of_units("day_ahead_energy", "balancing_energy")
