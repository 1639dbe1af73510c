"""Each unit's best reply to prices: the schedule that would earn it most, for many units at a time.

It keeps to output limits, minimum run and down times, daily starts, and hot, intermediate and cold start costs.
It ignores ramps, reserve, regulation and stored energy, and takes the prices as given.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple, Self

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.curves import Curves
from workbench.market.fleet import Status
from workbench.market.inputs import MarketInputs
from workbench.market.offers.book import Offers
from workbench.rules.thresholds import reaches

_TIE = 1e-6  # $ an interval, so that a unit which gains nothing stays off


@dataclass(frozen=True, eq=False)
class Choices:
    """What each unit may do, and what a start costs it. Units are the last axis, and times are minutes."""

    minutes: int  # in an interval
    day: Ints  # T
    must_run: Bools  # T x G. As in the market, these two cut a minimum time short
    cannot_run: Bools
    may_start: Bools
    start_costs: Floats  # T x (hot, intermediate, cold) x G
    cooled_after_min: Floats  # 2 x G
    min_run_min: Floats  # G
    min_down_min: Floats
    most_starts: Floats  # in a day
    was_on: Bools
    minutes_before: Floats  # in that state

    @classmethod
    def of(cls, inputs: MarketInputs, offers: Offers) -> Self:
        """The fleet's own limits. Lead times depend on when a unit is called: put those in `may_start`."""
        fleet, horizon = inputs.fleet, inputs.horizon
        return cls(
            horizon.minutes,
            horizon.day,
            fleet.must_run,
            fleet.status >= Status.OFFLINE,
            np.ones(fleet.status.shape, bool),
            np.broadcast_to(np.moveaxis(offers.start_ups, -1, 1), (horizon.count, 3, len(fleet.names))),
            fleet.cooled_after_min,
            fleet.min_run_min,
            fleet.min_down_min,
            fleet.most_starts,
            fleet.was_on,
            fleet.minutes_before,
        )

    def take(self, units: Ints | list[int]) -> Self:
        """Only these units. Repeat one to try it against several sets of prices at once."""
        return type(self)(self.minutes, self.day, *(getattr(self, each.name)[..., units] for each in fields(self)[2:]))

    def start_cost(self, intervals: int | slice, minutes_off: Floats) -> Floats:
        hot, intermediate, cold = np.moveaxis(self.start_costs[intervals], -2, 0)
        cooler, cooled = (reaches(minutes_off, after) for after in self.cooled_after_min)
        return np.where(cooled, cold, np.where(cooler, intermediate, hot))

    def minutes_in_state(self, on: Bools) -> Floats:
        """T x G: how long each unit had been on, or off, as each interval began."""
        index = np.arange(len(on))[:, None]
        changed = np.where(on != np.vstack([self.was_on, on[:-1]]), index * self.minutes, -self.minutes_before)
        return index * self.minutes - np.maximum.accumulate(np.vstack([-self.minutes_before, changed[:-1]]))

    def paid_to_start(self, on: Bools) -> Floats:
        """T x G: the cost of each start in a schedule."""
        starts = on & ~np.vstack([self.was_on, on[:-1]])
        return starts * self.start_cost(slice(None), self.minutes_in_state(on))


class Reply(NamedTuple):
    on: Bools  # T x G
    mw: Floats
    profit: Floats  # G: $ over the offers, after starts


def best_reply(inputs: MarketInputs, offers: Offers, lmp: Floats) -> Reply:
    """Of the whole fleet, to the LMP at each unit (T x G)."""
    fleet = inputs.fleet
    mw, hourly = best_output(offers.curves, offers.no_load, fleet.eco_min, fleet.eco_max, lmp)
    on, profit = best_commitment(Choices.of(inputs, offers), hourly * inputs.horizon.hours)
    return Reply(on, mw * on, profit)


def best_output(curves: Curves, no_load: Floats, low: Floats, high: Floats, lmp: Floats) -> tuple[Floats, Floats]:
    """The MW that earn most while a unit is on, and the $/h that they earn over its offer."""
    mw = np.clip(curves.output_at(lmp), low, high)
    return mw, lmp * mw - curves.cost(mw) - no_load


def best_commitment(choices: Choices, margin: Floats, kept_on: Bools | bool = False) -> tuple[Bools, Floats]:
    """When to be on, given the $ that each interval would earn (T x G), and the profit after starts.

    `kept_on` is like `must_run`, but cuts no minimum time short. The profit is -inf where nothing is possible.
    """
    on, possible = _Spells(choices, margin - _TIE, choices.must_run | kept_on).best()
    return on, np.where(possible, (margin * on - choices.paid_to_start(on)).sum(axis=0), -np.inf)


class _Spells:
    """A dynamic program, backward in time, over whole spells on and off.

    `_value[on, t, k, g]` is the most that unit g can earn from a spell that begins in interval t, with k starts made
    that day; `_end` is where that spell should end.
    """

    def __init__(self, choices: Choices, margin: Floats, needed: Bools) -> None:
        self._choices, (count, units) = choices, margin.shape
        self._earned = np.vstack([np.zeros(units), np.cumsum(margin, axis=0)])
        index = np.arange(count)[:, None]
        self._latest_end = [
            np.minimum.accumulate(np.where(bars, index, count)[::-1])[::-1] for bars in (needed, choices.cannot_run)
        ]
        # Starts that the case forces are allowed, however many.
        forced = choices.must_run & ~np.vstack([choices.was_on, choices.must_run[:-1]])
        same_day = choices.day[:, None] == choices.day
        self._most = np.maximum(choices.most_starts, same_day @ (1.0 * forced))
        self._counted = (self._most < (same_day.sum(axis=1, keepdims=True) + 1) // 2).any(axis=0)
        self._most = np.where(self._counted, np.minimum(np.floor(self._most), count), np.inf)
        levels = int(self._most[:, self._counted].max(initial=0)) + 1
        self._value = np.zeros((2, count, levels, units))
        self._end = np.zeros(self._value.shape, int)
        for at in reversed(range(count)):
            for on in (0, 1):
                self._value[on, at], self._end[on, at] = self._spell(on, at, at + 1, 0.0)

    def _spell(self, on: int, begin: int, first_end: int, minutes_before: Floats | float) -> tuple[Floats, Ints]:
        choices, (_, count, levels, units) = self._choices, self._value.shape
        later, ends = slice(first_end, count), np.arange(first_end, count + 1)[:, None]
        lasted = (ends[:-1] - begin) * choices.minutes + minutes_before + np.zeros(units)
        following = self._value[1 - on, later]
        if on:
            allowed = reaches(lasted, choices.min_run_min) | choices.cannot_run[later]
        else:
            allowed = (reaches(lasted, choices.min_down_min) & choices.may_start[later]) | choices.must_run[later]
            counted = np.where(self._counted, np.roll(following, -1, axis=1), following)
            following = np.where(np.arange(levels)[:, None] < self._most[later, None], counted, -np.inf)
            following = following - choices.start_cost(later, lasted)[:, None]
        following = np.where((choices.day[later] == choices.day[begin])[:, None, None], following, following[:, :1])
        values = np.concatenate([np.where(allowed[:, None], following, -np.inf), np.zeros((1, levels, units))])
        values += on * (self._earned[first_end:] - self._earned[begin])[:, None]
        values = np.where((ends <= self._latest_end[on][begin])[:, None], values, -np.inf)
        return values.max(axis=0), first_end + values.argmax(axis=0)

    def best(self) -> tuple[Bools, Bools]:
        """The schedule, and whether each unit has one."""
        choices, (_, count, levels, units) = self._choices, self._value.shape
        off, on = (self._spell(state, 0, 0, choices.minutes_before) for state in (0, 1))
        value, end = (np.where(choices.was_on, one[0], other[0]) for one, other in zip(on, off))
        state, starts, schedule = choices.was_on, np.zeros(units, int), np.zeros((count, units), bool)
        for at in range(count):
            switches = end == at
            state = state ^ switches
            starts = starts * (choices.day[at] == choices.day[max(at - 1, 0)]) + (switches & state & self._counted)
            following = self._end[1 * state, at, np.minimum(starts, levels - 1), np.arange(units)]
            end, schedule[at] = np.where(switches, following, end), state
        return schedule, np.isfinite(value)
