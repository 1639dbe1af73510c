"""What each unit's schedules cost as offered, and what its energy is worth. All are $, T x G."""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Bools, Floats, Ints
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing_run import capped_curves
from workbench.rules.amortization import whole_intervals
from workbench.settlement.day import Day


@dataclass(frozen=True, eq=False)
class OfferedCost:
    running: Floats  # no-load and energy, less anything above the caps that has not been approved
    start_up: Floats
    over_caps: Floats  # 3.2.3(r), approved or not
    unapproved: Floats


def _offered(day: Day, outcome: MarketOutcome | None, on: Bools | None = None, mw: Floats | None = None) -> OfferedCost:
    if outcome is None:
        return OfferedCost(*np.zeros((4, *day.real_time.mw.shape)))
    offers, dispatch = outcome.offers, outcome.dispatch
    on, mw = dispatch.on > 0.5 if on is None else on, dispatch.mw if mw is None else mw
    energy = offers.curves.cost(mw)
    over_caps = day.on_grid(energy - capped_curves(offers.curves, outcome.composite.price_cap).cost(mw)) * day.hours
    unapproved = over_caps * ~day.horizon.flags("units", "costs_approved")
    start_up = np.zeros_like(over_caps)
    start_up[:: day.count // len(mw)] = offers.start_up * (outcome.terms.starting & on)
    running = day.on_grid(energy + offers.no_load * on) * day.hours - unapproved
    return OfferedCost(running, start_up, over_caps, unapproved)


def elapsed_share(first: Ints, count: int, min_run: Floats) -> Floats:
    """Of a start-up cost, in a real-time case that ends inside the minimum run (our reading).

    >>> elapsed_share(np.array([0, 9]), 12, np.array([12.0, 12])).tolist()
    [1.0, 0.25]
    """
    return np.minimum((count - first) / min_run, 1)


def real_time_cost(day: Day) -> OfferedCost:
    outcome = day.real_time_outcome
    if outcome is None:
        return _offered(day, None)
    cost = _offered(day, outcome, day.running, day.actual_mw + outcome.inputs.charging(outcome.dispatch))
    if day.day_ahead_outcome:
        return cost
    min_run = np.maximum(whole_intervals(day.fleet.min_run_min, 5), 1)
    share = elapsed_share(np.arange(day.count)[:, None], day.count, min_run)
    runs_to_the_end = np.logical_and.accumulate(day.running[::-1])[::-1]
    return replace(cost, start_up=cost.start_up * np.where(runs_to_the_end, share, 1))


class Costs:
    def __init__(self, day: Day) -> None:
        before = day.day_ahead
        self.day_ahead, self.real_time = _offered(day, day.day_ahead_outcome), real_time_cost(day)
        self.day_ahead_value = before.mw * before.unit_lmp * day.hours
        self.total_value = self.day_ahead_value + (day.actual_mw - before.mw) * day.real_time.unit_lmp * day.hours
