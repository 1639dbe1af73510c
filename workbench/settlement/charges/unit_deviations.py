"""The deviation of a unit that does not follow dispatch: 3.2.3(o) and (o-1)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints
from workbench.market.fleet import Status
from workbench.rules.rule_sets import Rules
from workbench.settlement.day import Day
from workbench.settlement.following import above_minimum, in_band, off_dispatch, on_dispatch, ramp_limited_mw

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


def limits_narrowed(day_ahead: Limits, real_time: Limits, rules: Rules) -> Bools:
    """3.2.3(o)(i), (ii): a limit has moved inward by more than both tolerances."""
    low, high = (np.maximum(rules.limit_change_share * np.abs(mw), rules.limit_change_mw) for mw in day_ahead)
    return (real_time.low > day_ahead.low + low + TINY_MW) | (real_time.high < day_ahead.high - high - TINY_MW)


def unit_deviations(day: Day, day_ahead: Limits) -> UnitDeviations:
    """The first cause that applies picks the formula."""
    rules, actual, basepoint, ramp_limited = day.rules, day.actual_mw, day.real_time.mw, ramp_limited_mw(day)
    limits, on, own = Limits(day.fleet.stated_min, day.fleet.stated_max), day.real_time.on, ~day.pool_scheduled
    narrowed = limits_narrowed(day_ahead, limits, rules)
    fixed = day_ahead.dispatchable & ~limits.dispatchable & (limits.high > TINY_MW)  # no sun or wind is a derate
    offered = Limits(np.minimum(day_ahead.low, limits.low), np.maximum(day_ahead.high, limits.high))
    desired = _lmp_desired(day, Limits(*np.where(narrowed | fixed, offered, limits)))
    out_of_reach = (desired < limits.low - TINY_MW) | (desired > limits.high + TINY_MW)
    astray = ~on_dispatch(actual, basepoint, ramp_limited, rules)
    far = off_dispatch(actual, basepoint, ramp_limited) > rules.far_off_dispatch_share
    down = (day.last.terms.status == Status.UNAVAILABLE) | (on & ~day.running)
    free = on & ~day.named_in("instructions")  # limits do not count against a unit that the operator has moved
    inflexible = ~day_ahead.dispatchable & ~limits.dispatchable
    moved = day.day_ahead.on & (np.abs(limits.high - day_ahead.high) > TINY_MW)

    causes = (
        ("load response outside its band", BASEPOINT, day.fleet.load_response),
        ("tripped", DAY_AHEAD, down & day.day_ahead.on),
        ("not dispatchable", DAY_AHEAD, inflexible & (astray | ((own | moved) & free))),
        ("fixed in real time", LMP_DESIRED, fixed & free),
        ("self-scheduled at its minimum", DAY_AHEAD, own & free & ~above_minimum(day)),
        ("limits narrowed", LMP_DESIRED, narrowed & out_of_reach & free),
        ("far off dispatch", LMP_DESIRED, astray & far),
        ("off dispatch", RAMP_LIMITED, astray),
    )
    levels = {DAY_AHEAD: day.day_ahead.mw, LMP_DESIRED: desired, RAMP_LIMITED: ramp_limited, BASEPOINT: basepoint}
    applies = [np.broadcast_to(where, actual.shape) for _, _, where in causes]
    mw = actual - np.select(applies, [levels[level] for _, level, _ in causes], actual)
    mw *= day.hourly(np.abs(mw)) * day.hours >= rules.least_deviation_mwh - TINY_MW
    hourly_miss = day.hourly(actual - basepoint) / day.hourly(np.ones(day.count))[:, None]
    mw = np.where(day.fleet.load_response, hourly_miss * ~in_band(day), mw)
    return UnitDeviations(mw, np.argmax(applies, axis=0), [(cause, level) for cause, level, _ in causes])


def _lmp_desired(day: Day, limits: Limits) -> Floats:
    """Where the dispatch run's LMP meets the unit's offer. On a tie, or while charging, it stays at its basepoint."""
    basepoint, best = day.real_time.mw, day.best_reply(np.nan_to_num(day.last.dispatch.lmp[:, day.fleet.bus]))
    return np.where(day.real_time.on & (basepoint >= 0), np.clip(best, *limits), basepoint)
