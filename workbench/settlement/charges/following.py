"""Whether a unit follows dispatch, and its deviation if it does not: 3.2.3(o) and (o-1)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints, ratio
from workbench.market.fleet import Status
from workbench.rules.rule_sets import Rules
from workbench.settlement.day import Day

_NOISE = 1e-9  # so that a share that is exactly on a threshold is within it
_PRICE_TIE = 1e-4  # $/MWh
DAY_AHEAD, LMP_DESIRED, RAMP_LIMITED, BASEPOINT = "day-ahead MW", "LMP desired MW", "ramp-limited MW", "dispatched MW"


class Limits(NamedTuple):
    low: Floats
    high: Floats

    @property
    def dispatchable(self) -> Bools:
        return self.high - self.low > TINY_MW


@dataclass(frozen=True, eq=False)
class UnitDeviations:
    mw: Floats  # T x G: output less the MW that it is measured from
    formula: Ints  # T x G: a place in `formulas`
    formulas: list[tuple[str, str]]  # each cause, and what it measures from


def ramp_limited_desired(target: Floats, last_output: Floats, look_ahead_min: float, elapsed_min: float) -> Floats:
    """3.2.3(o): how far toward its basepoint a unit should have come. It is never asked to go past it."""
    return last_output + (target - last_output) * elapsed_min / max(look_ahead_min, elapsed_min)


def limits_narrowed(day_ahead: Limits, real_time: Limits, rules: Rules) -> Bools:
    """3.2.3(o)(i), (ii): a limit has moved inward by more than both tolerances."""
    low, high = (np.maximum(rules.limit_change_share * np.abs(mw), rules.limit_change_mw) for mw in day_ahead)
    return (real_time.low > day_ahead.low + low + TINY_MW) | (real_time.high < day_ahead.high - high - TINY_MW)


def share_off(actual: Floats, desired: Floats) -> Floats:
    """The gap as a share of the desired MW. Any output is infinitely far from none."""
    gap = np.abs(actual - desired)
    return np.where(gap <= TINY_MW, 0, ratio(gap, np.abs(desired), np.inf)) - _NOISE


def off_dispatch(actual: Floats, basepoint: Floats, ramp_limited: Floats) -> Floats:
    """3.2.3(o): the share by which it misses the nearer of the two."""
    nearer = np.where(np.abs(actual - basepoint) <= np.abs(actual - ramp_limited), basepoint, ramp_limited)
    return share_off(actual, nearer)


def on_dispatch(actual: Floats, basepoint: Floats, ramp_limited: Floats, rules: Rules) -> Bools:
    """3.2.3(o): between the two, within 10% of the nearer, or within 5% of the ramp-limited MW."""
    between = (actual - basepoint) * (actual - ramp_limited) <= 0
    near = off_dispatch(actual, basepoint, ramp_limited) <= rules.following_share
    return between | near | (share_off(actual, ramp_limited) <= rules.ramp_limited_share)


def within_band(actual_mwh: Floats, desired_mwh: Floats, rules: Rules) -> Bools:
    """3.2.3(o-1): an hour's load reduction is within 20% of its dispatch."""
    return share_off(actual_mwh, desired_mwh) <= rules.load_response_band


def following_dispatch(day: Day) -> Bools:
    """T x G. A unit without meter data does as it is told."""
    metered = ~np.isnan(day.horizon.series("units", "metered_mw"))
    if day.real_time_outcome is None or not metered.any():
        return np.ones_like(metered)
    generator = on_dispatch(day.actual_mw, day.real_time.mw, _ramp_limited(day), day.rules)
    generator &= day.pool_scheduled | _above_minimum(day)
    return np.where(day.fleet.load_response, _in_band(day), generator) | ~metered


def unit_deviations(day: Day, day_ahead: Limits) -> UnitDeviations:
    """The first cause that applies picks the formula."""
    rules, actual, basepoint, ramp_limited = day.rules, day.actual_mw, day.real_time.mw, _ramp_limited(day)
    limits, on, own = Limits(day.fleet.stated_min, day.fleet.stated_max), day.real_time.on, ~day.pool_scheduled
    narrowed = limits_narrowed(day_ahead, limits, rules)
    fixed = day_ahead.dispatchable & ~limits.dispatchable & (limits.high > TINY_MW)  # no sun or wind is a derate
    offered = Limits(np.minimum(day_ahead.low, limits.low), np.maximum(day_ahead.high, limits.high))
    desired = _lmp_desired(day, Limits(*np.where(narrowed | fixed, offered, limits)))
    out_of_reach = (desired < limits.low - TINY_MW) | (desired > limits.high + TINY_MW)
    astray = ~on_dispatch(actual, basepoint, ramp_limited, rules)
    far = off_dispatch(actual, basepoint, ramp_limited) > rules.far_off_dispatch_share
    down = (day.last.terms.status == Status.UNAVAILABLE) | (on & ~day.running)
    free = on & ~_instructed(day)  # limits do not count against a unit that the operator has moved
    inflexible = ~day_ahead.dispatchable & ~limits.dispatchable

    causes = (
        ("load response outside its band", BASEPOINT, day.fleet.load_response),
        ("tripped", DAY_AHEAD, down & day.day_ahead.on),
        ("not dispatchable", DAY_AHEAD, inflexible & (astray | (own & free))),
        ("fixed in real time", LMP_DESIRED, fixed & free),
        ("self-scheduled at its minimum", DAY_AHEAD, own & free & ~_above_minimum(day)),
        ("limits narrowed", LMP_DESIRED, narrowed & out_of_reach & free),
        ("far off dispatch", LMP_DESIRED, astray & far),
        ("off dispatch", RAMP_LIMITED, astray),
    )
    levels = {DAY_AHEAD: day.day_ahead.mw, LMP_DESIRED: desired, RAMP_LIMITED: ramp_limited, BASEPOINT: basepoint}
    applies = [np.broadcast_to(where, actual.shape) for _, _, where in causes]
    mw = actual - np.select(applies, [levels[level] for _, level, _ in causes], actual)
    mw *= day.hourly(np.abs(mw)) * day.hours >= rules.least_deviation_mwh - TINY_MW
    hourly_miss = day.hourly(actual - basepoint) / day.hourly(np.ones(day.count))[:, None]
    mw = np.where(day.fleet.load_response, hourly_miss * ~_in_band(day), mw)
    return UnitDeviations(mw, np.argmax(applies, axis=0), [(cause, level) for cause, level, _ in causes])


def _ramp_limited(day: Day) -> Floats:
    before = np.where(np.isnan(day.fleet.initial_mw), day.real_time.mw[0], day.fleet.initial_mw)
    last_output = np.vstack([before, day.actual_mw[:-1]])
    return ramp_limited_desired(day.real_time.mw, last_output, day.rules.dispatch_look_ahead_min, day.horizon.minutes)


def _lmp_desired(day: Day, limits: Limits) -> Floats:
    """Where the dispatch run's LMP meets the unit's offer. On a tie, or while charging, it stays at its basepoint."""
    curves, basepoint = day.last.offers.curves, day.real_time.mw
    lmp = np.nan_to_num(day.last.dispatch.lmp[:, day.fleet.bus])
    best = np.clip(basepoint, curves.output_at(lmp - _PRICE_TIE), curves.output_at(lmp + _PRICE_TIE))
    return np.where(day.real_time.on & (basepoint >= 0), np.clip(best, *limits), basepoint)


def _above_minimum(day: Day) -> Bools:
    return day.real_time.mw > day.fleet.stated_min + TINY_MW


def _in_band(day: Day) -> Bools:
    return within_band(day.hourly(day.actual_mw), day.hourly(day.real_time.mw), day.rules)


def _instructed(day: Day) -> Bools:
    moved = np.zeros(day.real_time.mw.shape, bool)
    for row, when in day.events("instructions"):
        moved[when, day.unit(row["unit"])] = True
    return moved
