"""What ties the intervals together: starts and stops, minimum times, start costs and ramps.

The rows are tight ones, as surveyed by Knueven, Ostrowski and Watson (2020), so that the relaxation is close to
the best schedule. Programs with a chronology are never reused, so their numbers are plain constants.
"""

from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from solver.arrays import Bools, Floats, Ints
from solver.formulation.vectors import Held, Output, gather
from solver.layout import Layout
from solver.problem import Chronology, Units
from solver.program import Program


@dataclass(frozen=True)
class _Switching:
    """By cell. Constants for the units whose commitment is not decided here."""

    starts: Any
    stops: Any
    stops_next: Any


def chronology(program: Program, layout: Layout, times: Chronology, units: Output, held: Held) -> None:
    switching = _switching(program, times, units)
    if times.decided.any():
        _minimum_times(program, times, units, switching)
        _start_savings(program, times, switching)
        _daily_starts(program, times, switching)
        _segment_limits(program, layout, times, units, switching)
    reach = units.mw + held.synchronized if program.problem.reserves.share_ramp else units.mw
    _start_and_stop_limits(program, times, units, switching, reach)
    _ramps(program, times, units, switching, reach)


def _cells(units: Bools, shape: tuple[int, ...]) -> Ints:
    return np.flatnonzero(np.broadcast_to(units, shape))


def _times(numbers: Floats, expression: Any) -> Any:
    return cp.multiply(np.ravel(numbers), expression)


def _earlier(values: Floats, first: Floats) -> Floats:
    return np.vstack([first, values[:-1]])


def _later(values: Floats, last: float) -> Floats:
    return np.vstack([values[1:], np.full(values.shape[1], last)])


def _delayed(expression: Any, first: Floats) -> Any:
    """Each cell's value one interval earlier."""
    size = expression.shape[0]
    return sparse.eye_array(size, k=-len(first), format="csr") @ expression + np.pad(first, (0, size - len(first)))


def _switching(program: Program, times: Chronology, units: Output) -> _Switching:
    on = program.problem.units.on_high
    decided, change = _cells(times.decided, on.shape), (on - _earlier(on, times.was_on)) * ~times.decided
    place = gather(decided, on.size)
    starts = place @ program.variable("start", decided.size, high=1.0, cost=times.start_cost.take(decided))
    stops = place @ program.variable("stop", decided.size, high=1.0)
    if decided.size:
        program.require((units.on - _delayed(units.on, times.was_on))[decided] == (starts - stops)[decided])
    starts, stops = starts + np.maximum(change, 0).ravel(), stops + np.maximum(-change, 0).ravel()
    return _Switching(starts, stops, sparse.eye_array(on.size, k=on.shape[1], format="csr") @ stops)


def _window(cells: Ints, first: Ints | int, last: Ints | Floats, shape: tuple[int, ...]) -> sparse.csr_array:
    """For each cell, the sum over its unit's cells from `first` to `last` intervals back."""
    intervals, units = shape
    lag = np.arange(intervals)
    reach = np.minimum(last, cells // units)
    row, back = np.nonzero((lag >= np.reshape(first, (-1, 1))) & (lag <= reach[:, None]))
    return sparse.csr_array((np.ones(row.size), (row, cells[row] - back * units)), (cells.size, intervals * units))


def _since(happens: Bools) -> Floats:
    """Intervals since it last happened to each unit: 0 in such an interval."""
    index = np.arange(len(happens))[:, None]
    return index - np.maximum.accumulate(np.where(happens, index, -np.inf), axis=0)


def _minimum_times(program: Program, times: Chronology, units: Output, switching: _Switching) -> None:
    """A recent start keeps a unit on and a recent stop keeps it off, unless the case has since forced it otherwise."""
    limits = program.problem.units
    shape = limits.on_low.shape
    cells = _cells(times.decided, shape)
    up = np.maximum(np.minimum(times.min_up, _since(limits.on_high == 0)) - 1, 0).take(cells)
    down = np.maximum(np.minimum(times.min_down, _since(limits.on_low == 1)) - 1, 0).take(cells)
    program.require(
        _window(cells, 0, up, shape) @ switching.starts <= units.on[cells],
        _window(cells, 0, down, shape) @ switching.stops <= 1 - units.on[cells],
    )


def _start_savings(program: Program, times: Chronology, switching: _Switching) -> None:
    """A start costs less if the unit stopped recently enough."""
    shape = times.start_cost.shape
    for kind, (saving, within) in enumerate(zip(times.saving, times.saving_within)):
        if (cells := np.flatnonzero((saving > 0) & times.decided)).size:
            interval, unit = np.divmod(cells, shape[1])
            earned = program.variable(f"saving{kind}", cells.size, high=1.0, cost=-saving.take(cells))
            still_warm = (times.was_on[unit] == 0) & (times.off_for[unit] + interval < within[unit] - 1e-9)
            # A stop within the minimum down time cannot be this start's, unless the case forces the start.
            forced = program.problem.units.on_low.take(cells) == 1
            soonest = np.where(forced, 1, times.min_down[unit])
            recent = _window(cells, soonest, np.ceil(within[unit] - 1e-9) - 1, shape)
            program.require(earned <= switching.starts[cells], earned <= recent @ switching.stops + still_warm)


def _daily_starts(program: Program, times: Chronology, switching: _Switching) -> None:
    limits = program.problem.units
    shape = limits.on_low.shape
    cells = _cells(times.decided & np.isfinite(times.most_starts), shape)
    if cells.size:
        days, group = np.unique(times.day[cells // shape[1]] * shape[1] + cells % shape[1], return_inverse=True)
        by_day = gather(group, len(days))
        forced = by_day @ (limits.on_low > _earlier(limits.on_low, times.was_on)).take(cells).astype(float)
        program.require(by_day @ switching.starts[cells] <= np.maximum(times.most_starts[days % shape[1]], forced))


def _cuts(times: Chronology, limits: Units, top: Floats, bottom: Floats, unit: Any) -> tuple[Floats, Floats, Bools]:
    """How much of a range of output is out of reach in a start's interval, and before a stop; and whether one
    interval can be both, in which case the two cuts must not be added."""
    stop_limit = _later(times.stop_limit, np.inf)
    single = (times.min_up < 2) | (_later(limits.on_high, 1.0) == 0)
    start, stop = (np.clip(top - limit.take(unit), 0, top - bottom) for limit in (times.start_limit, stop_limit))
    return start, stop, single.take(unit)


def _segment_limits(program: Program, layout: Layout, times: Chronology, units: Output, switching: _Switching) -> None:
    """Each offer segment shrinks with the commitment, and is out of reach just after a start or before a stop."""
    limits = program.problem.units
    chosen = np.flatnonzero(layout.varies.take(layout.cell_of(units.slots)))
    if chosen.size:
        slots = units.slots[chosen]
        cells, bottom, width = (
            layout.cell_of(slots),
            limits.segment_starts.take(slots),
            limits.segment_widths.take(slots),
        )
        start, stop, single = _cuts(times, limits, bottom + width, bottom, cells)
        stop = np.where(single, np.maximum(stop - start, 0), stop)
        lost = _times(start, switching.starts[cells]) + _times(stop, switching.stops_next[cells])
        program.require(units.filled[chosen] <= _times(width, units.on[cells]) - lost)


def _start_and_stop_limits(
    program: Program, times: Chronology, units: Output, switching: _Switching, reach: Any
) -> None:
    limits = program.problem.units
    top, every = limits.eco_max.ravel(), np.arange(limits.eco_max.size)
    start, stop, single = _cuts(times, limits, top, limits.eco_min.ravel(), every)
    applies = (times.ramped & (limits.on_high > 0)).ravel()

    def limit(where: Bools, on_start: Floats, on_stop: Floats) -> None:
        if (cells := np.flatnonzero(where & applies)).size:
            lost = _times(on_start[cells], switching.starts[cells]) + _times(
                on_stop[cells], switching.stops_next[cells]
            )
            program.require(reach[cells] <= _times(top[cells], units.on[cells]) - lost)

    limit((start > 0) | (stop > 0), start, np.where(single, np.maximum(stop - start, 0), stop))
    limit(single & (start > 0) & (stop > 0), np.maximum(start - stop, 0), stop)


def _ramps(program: Program, times: Chronology, units: Output, switching: _Switching, reach: Any) -> None:
    """Rows only where a ramp can bind."""
    limits = program.problem.units
    shape = limits.eco_max.shape
    initial = np.where(times.was_on > 0, times.initial_mw, 0.0)
    was_low, was_high = _earlier(limits.eco_min, initial), _earlier(limits.eco_max, initial)
    applies = times.ramped & ~np.isnan(was_low) & (limits.on_high > 0) & (_earlier(limits.on_high, times.was_on) > 0)
    before = _delayed(units.mw, np.nan_to_num(initial))
    staying = units.on - switching.starts

    if (cells := np.flatnonzero(applies & (limits.eco_max - was_low > times.ramp_up))).size:
        ramp = np.broadcast_to(times.ramp_up, shape).take(cells)
        on_start = np.minimum(times.start_limit, limits.eco_max).take(cells)
        allowed = _times(ramp, staying[cells]) + _times(on_start, switching.starts[cells])
        program.require((reach - before)[cells] <= allowed - _times(was_low.take(cells), switching.stops[cells]))

    if (cells := np.flatnonzero(applies & (was_high - limits.eco_min > times.ramp_down))).size:
        ramp = np.broadcast_to(times.ramp_down, shape).take(cells)
        on_stop = np.minimum(
            np.minimum(times.stop_limit, was_high), _earlier(limits.eco_min, limits.eco_min[0]) + times.ramp_down
        )
        allowed = _times(ramp, staying[cells]) + _times(on_stop.take(cells), switching.stops[cells])
        program.require(
            (before - units.mw)[cells] <= allowed - _times(limits.eco_min.take(cells), switching.starts[cells])
        )
