"""How fast output can move: from one interval to the next, after a start, and before a stop."""

from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from solver.arrays import TINY_MW, Bools, Floats, Ints
from solver.formulation.vectors import Held, Output, Switching, delayed, earlier, gather
from solver.problem import Chronology, Units
from solver.program.layout import Layout
from solver.program.program import Program, Side

_LONGEST_CLIMB = 4  # intervals after a start, or before a stop, that the rows know of


def ramps(program: Program, layout: Layout, times: Chronology, units: Output, held: Held, switches: Switching) -> None:
    reserves, reach = program.problem.reserves, units.mw
    if reserves.share_ramp:
        reach = reach + cp.multiply(np.tile(~reserves.standing, program.problem.intervals), held.synchronized)
    if times.decided.any():
        _segment_limits(program, layout, times, units, switches)
    _start_and_stop_limits(program, times, units, switches, reach)
    _steps(program, times, units, switches, reach)
    _start_floors(program, times, units, switches)


class _OutOfReach:
    """How much of a range of output, in each of some cells, a start or a stop nearby puts out of reach."""

    def __init__(self, times: Chronology, limits: Units, cells: Ints, bottom: Floats, top: Floats) -> None:
        self._times, self._shape, self._cells = times, limits.on_low.shape, cells
        self._top, self._width = top, top - bottom
        self._interval, self._unit = np.divmod(cells, self._shape[1])
        self.at_start, self.at_stop = self._cut(times.start_limit, 0, 0.0), self._cut(times.stop_limit, 1, 0.0)
        # Where one interval can be both a start's and the last before a stop, the two cuts must not be added.
        forced_off_next = np.vstack([limits.on_high[1:] == 0, np.zeros(self._shape[1], bool)])
        self.single = ((times.min_up < 2) | forced_off_next).take(cells)
        # Likewise a longer climb and descent must fit within one minimum run, which the case must not cut short.
        # They only speed the search, so a relaxation that sets prices goes without them.
        unbroken = limits.whole & times.decided & times.ramped & (np.diff(limits.on_high, axis=0) >= 0).all(axis=0)
        unbroken &= (np.diff(limits.eco_max, axis=0) >= 0).all(axis=0)
        self._spare = np.where(unbroken, np.clip(times.min_up - 2, 0, 2 * _LONGEST_CLIMB), 0)[self._unit].astype(int)

    def _cut(self, limit: Floats, ahead: int, moved: Floats | float) -> Floats:
        """By a switch `ahead` intervals on, if the unit is held to its `limit` there and can have `moved` from it."""
        when = self._interval + ahead
        level = limit[np.clip(when, 0, len(limit) - 1), self._unit] + moved
        return np.clip(self._top - level, 0, self._width) * ((when >= 0) & (when < len(limit)))

    def _matrix(self, cuts: dict[int, Floats]) -> sparse.csr_array:
        """Weighs the switches that lie each number of intervals ahead."""
        weights = np.array(list(cuts.values()))
        which, row = np.nonzero(weights)
        column = self._cells[row] + np.array(list(cuts))[which] * self._shape[1]
        return sparse.csr_array((weights[which, row], (row, column)), (self._cells.size, np.prod(self._shape)))

    def by_starts(self, at_start: Floats) -> sparse.csr_array:
        times, lags, cuts = self._times, self._spare - self._spare // 2, {0: at_start}
        for lag in range(1, lags.max(initial=0) + 1):
            cuts[-lag] = self._cut(times.start_limit, -lag, lag * times.ramp_up[self._unit]) * (lag <= lags)
        return self._matrix(cuts)

    def by_stops(self, at_stop: Floats, descending: bool) -> sparse.csr_array:
        times, lags, cuts = self._times, self._spare // 2 * descending, {1: at_stop}
        for lag in range(1, lags.max(initial=0) + 1):
            cuts[1 + lag] = self._cut(times.stop_limit, 1 + lag, lag * times.ramp_down[self._unit]) * (lag <= lags)
        return self._matrix(cuts)

    def beyond(self, cut: Floats, other: Floats) -> Floats:
        """What may be added of one cut, once the other is counted."""
        return np.where(self.single, np.maximum(cut - other, 0), cut)


def _segment_limits(program: Program, layout: Layout, times: Chronology, units: Output, switches: Switching) -> None:
    """Each offer segment shrinks with the commitment, and is out of reach just after a start or before a stop."""
    limits = program.problem.units
    if (chosen := np.flatnonzero(layout.varies.take(layout.cell_of(units.slots)))).size:
        slots = units.slots[chosen]
        cells = layout.cell_of(slots)
        bottom, width = limits.segment_starts.take(slots), limits.segment_widths.take(slots)
        cuts = _OutOfReach(times, limits, cells, bottom, bottom + width)
        lost = cuts.by_starts(cuts.at_start) @ switches.starts
        lost += cuts.by_stops(cuts.beyond(cuts.at_stop, cuts.at_start), descending=True) @ switches.stops
        program.require(units.filled[chosen] <= cp.multiply(width, units.on[cells]) - lost)


def _start_and_stop_limits(program: Program, times: Chronology, units: Output, switches: Switching, reach: Any) -> None:
    """Reserve that shares the ramp is held to these limits too, but needs no descent before a stop."""
    limits = program.problem.units
    cells = np.flatnonzero(times.ramped & (limits.on_high > 0))
    top = limits.eco_max.take(cells)
    cuts = _OutOfReach(times, limits, cells, limits.eco_min.take(cells), top)
    start, stop = cuts.at_start, cuts.at_stop

    def limit(where: Bools, at_start: Floats, at_stop: Floats) -> None:
        if (rows := np.flatnonzero(where)).size:
            lost = cuts.by_starts(at_start)[rows] @ switches.starts
            lost += cuts.by_stops(at_stop, descending=False)[rows] @ switches.stops
            program.require(reach[cells[rows]] <= cp.multiply(top[rows], units.on[cells[rows]]) - lost)

    limit((start > 0) | (stop > 0), start, cuts.beyond(stop, start))
    limit(cuts.single & (start > 0) & (stop > 0), cuts.beyond(start, stop), stop)


def _steps(program: Program, times: Chronology, units: Output, switches: Switching, reach: Any) -> None:
    """From one interval to the next. Rows only where a ramp can bind."""
    limits = program.problem.units
    initial = np.where(times.was_on > 0, times.initial_mw, 0.0)
    was_low, was_high = earlier(limits.eco_min, initial), earlier(limits.eco_max, initial)
    applies = times.ramped & ~np.isnan(was_low) & (limits.on_high > 0) & (earlier(limits.on_high, times.was_on) > 0)
    if stores := program.problem.storage:
        applies[:, stores.unit] = False  # theirs are on net output
    before = delayed(units.mw, np.nan_to_num(initial))

    def limit(where: Bools, step: Any, staying: Floats, starting: Floats, stopping: Floats) -> None:
        """The most that the step can be for a unit that stays on, one that starts, and one that stops."""
        if (cells := np.flatnonzero(applies & where)).size:
            stay, start, stop = (np.broadcast_to(mw, where.shape).take(cells) for mw in (staying, starting, stopping))
            allowed = cp.multiply(stay, units.on[cells]) + cp.multiply(start - stay, switches.starts[cells])
            program.require(step[cells] <= allowed + cp.multiply(stop, switches.stops[cells]))

    start_level = np.minimum(times.start_limit, limits.eco_max)
    limit(limits.eco_max - was_low > times.ramp_up, reach - before, times.ramp_up, start_level, -was_low)
    by_ramp = earlier(np.maximum(limits.eco_min, times.start_floor), times.start_floor[0]) + times.ramp_down
    stop_level = np.minimum(np.minimum(times.stop_limit, was_high), by_ramp if times.descends else np.inf)
    fall = (
        before
        - units.mw
        - _forced_fall(program, units, applies & (was_high - times.ramp_down - limits.eco_max > TINY_MW), was_high)
    )
    limit(was_high - limits.eco_min > times.ramp_down, fall, times.ramp_down, -limits.eco_min, stop_level)


def _forced_fall(program: Program, units: Output, where: Bools, was_high: Floats) -> Any:
    """A maximum that drops holds at once. Output may then fall faster than its ramp, but only as far as that."""
    cells, top = np.flatnonzero(where), program.problem.units.eco_max
    fall, room = program.variable("forced_fall", cells.size), program.variable("under_maximum", cells.size)
    if cells.size:
        program.require(room == cp.multiply(top.take(cells), units.on[cells]) - units.mw[cells])
        # A unit that stops has no room under its maximum, but must still come down to its stopping level.
        program.require(fall <= cp.multiply((was_high - top).take(cells), units.on[cells]))
    every = np.arange(cells.size)
    program.exclude(
        Side("forced_fall", every, lambda p: (was_high - top).take(cells)),
        Side("under_maximum", every, lambda p: p.output_range.take(cells)),
    )
    return gather(cells, top.size) @ fall


def _start_floors(program: Program, times: Chronology, units: Output, switches: Switching) -> None:
    """eco_min may be lowered for a unit that is still climbing to it, but not for one that has started since."""
    limits = program.problem.units
    count, cells, started, extra = len(times.was_on), [], [], []
    for at, unit in np.argwhere((times.start_floor > limits.eco_min + TINY_MW) & times.ramped).tolist():
        since = np.minimum.accumulate(times.start_floor[at::-1, unit]) - limits.eco_min[at, unit]
        for back in np.flatnonzero(since > TINY_MW).tolist():
            cells.append(at * count + unit)
            started.append((at - back) * count + unit)
            extra.append(since[back])
    if cells:
        on, lowered = units.on[np.array(cells)], limits.eco_min.take(cells)
        restarted = switches.starts[np.array(started)] + on - 1
        program.require(units.mw[np.array(cells)] >= cp.multiply(lowered, on) + cp.multiply(np.array(extra), restarted))
