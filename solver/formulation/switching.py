"""Starts and stops: minimum times, start costs and daily starts.

These rows and those of `ramps` are tight ones, as surveyed by Knueven, Ostrowski and Watson (2020), so that the
relaxation is close to the best schedule. Programs with a chronology are never reused, so their numbers are constants.
"""

from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from solver.arrays import Bools, Floats, Ints
from solver.formulation.vectors import Held, Output, Switching, delayed, earlier, gather
from solver.problem import Chronology, Units
from solver.program.layout import Layout
from solver.program.program import Program


def switching(program: Program, layout: Layout, times: Chronology, units: Output, held: Held) -> Switching:
    on = program.problem.units.on_high
    decided, change = _cells(times.decided, on.shape), (on - earlier(on, times.was_on)) * ~times.decided
    place = gather(decided, on.size)
    may_start, may_stop = (np.broadcast_to(may, on.shape).take(decided) for may in (times.may_start, times.may_stop))
    starts = place @ program.variable("start", decided.size, high=may_start, cost=times.start_cost.take(decided))
    stops = place @ program.variable("stop", decided.size, high=may_stop)
    switches = Switching(starts + np.maximum(change, 0).ravel(), stops + np.maximum(-change, 0).ravel())
    if decided.size:
        program.require((units.on - delayed(units.on, times.was_on))[decided] == (starts - stops)[decided])
        _minimum_times(program, times, units, switches)
        _start_savings(program, times, switches)
        _daily_starts(program, times, switches.starts)
    _offline_reserve(program, layout, times, units, held, switches)
    return switches


def _cells(units: Bools, shape: tuple[int, ...]) -> Ints:
    return np.flatnonzero(np.broadcast_to(units, shape))


def _recent(cells: Ints, reach: Floats, shape: tuple[int, ...]) -> sparse.csr_array:
    """For each cell, the sum over its unit's cells from there to `reach` intervals back."""
    intervals, units = shape
    reach = np.minimum(reach, cells // units)
    row, back = np.nonzero(np.arange(int(reach.max()) + 1) <= reach[:, None])
    return sparse.csr_array((np.ones(row.size), (row, cells[row] - back * units)), (cells.size, intervals * units))


def _since(happens: Bools) -> Floats:
    """Intervals since it last happened to each unit: 0 in such an interval."""
    index = np.arange(len(happens))[:, None]
    return index - np.maximum.accumulate(np.where(happens, index, -np.inf), axis=0)


def _minimum_times(program: Program, times: Chronology, units: Output, switches: Switching) -> None:
    """A recent start keeps a unit on and a recent stop keeps it off, unless the case has since forced it otherwise."""
    limits = program.problem.units
    shape = limits.on_low.shape
    cells = _cells(times.decided, shape)
    up = np.maximum(np.minimum(times.min_up, _since(limits.on_high == 0)) - 1, 0).take(cells)
    down = np.maximum(np.minimum(times.min_down, _since(limits.on_low == 1)) - 1, 0).take(cells)
    program.require(
        _recent(cells, up, shape) @ switches.starts <= units.on[cells],
        _recent(cells, down, shape) @ switches.stops <= 1 - units.on[cells],
    )


def _rest(times: Chronology, limits: Units) -> Floats:
    """T x G: for how many intervals back a stop leaves a unit inside its minimum down time."""
    return np.minimum(times.min_down, _since(np.where(times.decided, limits.on_low, limits.on_high) == 1))


def _offline_reserve(
    program: Program, layout: Layout, times: Chronology, units: Output, held: Held, switches: Switching
) -> None:
    """A unit that has just stopped has none."""
    problem, rest = program.problem, _rest(times, program.problem.units)
    if (cells := np.flatnonzero((layout.offline_ten | layout.offline_thirty) & (rest > 0))).size:
        ready = 1 - units.on[cells] - _recent(cells, rest.take(cells) - 1, rest.shape) @ switches.stops
        ten, thirty = problem.reserves.offline_ten.take(cells), problem.reserves.offline_thirty.take(cells)
        program.require(
            cp.multiply(ten, ready) >= held.non_synchronized[cells],
            cp.multiply(thirty - ten, ready) >= held.offline_secondary[cells],
        )


def resting(times: Chronology, limits: Units, on: Floats) -> Floats:
    """T x G: the share of each commitment that `_offline_reserve` finds inside its minimum down time."""
    on, rest = np.where(times.decided, on, limits.on_high), _rest(times, limits)
    stops, found = np.maximum(earlier(on, times.was_on) - on, 0), np.zeros(on.shape)
    for back in range(int(min(rest.max(), len(on)))):
        found[back:] += stops[: len(on) - back] * (rest[back:] > back)
    return found


def _start_savings(program: Program, times: Chronology, switches: Switching) -> None:
    """A start costs less if it is matched with a recent enough stop. Each start and stop has one match at most."""
    intervals, count = times.start_cost.shape
    cells = np.flatnonzero((times.saving > 0).any(axis=0) & times.decided)
    interval, unit = np.divmod(cells[:, None], count)
    # Each cell's candidates: the stop before the horizon, which is put in interval -1, and then those within it.
    lags = np.arange(1, int(min(intervals, times.saving_within.max() + 1)))
    stopped = np.hstack([np.full_like(interval, -1), interval - lags])
    off_before = np.where(times.was_on[unit] > 0, np.inf, times.off_for[unit] + interval)
    # A stop within the minimum down time cannot be this start's, unless the case forces the start.
    rested = (lags >= times.min_down[unit]) | (program.problem.units.on_low[interval, unit] == 1)
    off_for = np.hstack([off_before, np.where(rested & (lags <= interval), lags, np.inf)])
    saved = (times.saving[:, interval, unit] * (off_for < times.saving_within[:, unit] - 1e-9)).sum(axis=0)
    if (pairs := np.nonzero(saved))[0].size:
        matched = program.variable("matched", pairs[0].size, cost=-saved[pairs])
        _match_once(program, matched, cells[pairs[0]], switches.starts)
        _match_once(
            program, matched, ((stopped + 1) * count + unit)[pairs], cp.hstack([np.ones(count), switches.stops])
        )


def _match_once(program: Program, matched: Any, event: Ints, events: Any) -> None:
    used, place = np.unique(event, return_inverse=True)
    program.require(gather(place, used.size) @ matched <= events[used])


def _daily_starts(program: Program, times: Chronology, starts: Any) -> None:
    limits = program.problem.units
    shape = limits.on_low.shape
    cells = _cells(times.decided & np.isfinite(times.most_starts), shape)
    if cells.size:
        keys = times.day[cells // shape[1]] * shape[1] + cells % shape[1]
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        by_day = gather(group, len(first))
        forced = by_day @ (limits.on_low > earlier(limits.on_low, times.was_on)).take(cells).astype(float)
        program.require(by_day @ starts[cells] <= np.maximum(times.most_starts.take(cells[first]), forced))
