"""A unit's commitment, its output along its offer curve, and its limits."""

from typing import Any

import cvxpy as cp
import numpy as np

from solver.formulation.vectors import Held, Output, gather
from solver.pricing.slopes import SlopedSegments, segment_prices
from solver.program.layout import Layout
from solver.program.program import Program


def output(program: Program, layout: Layout) -> Output:
    """Output is the commitment's base plus the MW taken from each offer segment."""
    cells, flat, sloped = layout.varies.size, layout.flat_slots, layout.sloped_slots
    on = program.variable(
        "on",
        cells,
        low=lambda p: p.units.on_low,
        high=lambda p: p.units.on_high,
        cost=lambda p: p.units.on_cost + p.units.curves.cost(p.units.base),
    )
    mw = program.variable("mw", cells, low=-np.inf)
    blocks = program.variable(
        "segment",
        len(flat),
        high=lambda p: p.units.segment_widths.take(flat),
        cost=lambda p: segment_prices(p.units).take(flat),
    )
    pieces = program.variable(
        "piece",
        len(sloped) * layout.pieces,
        high=lambda p: SlopedSegments(p.units, layout).even_steps()[0],
        cost=lambda p: SlopedSegments(p.units, layout).even_steps()[1],
    )
    slots = np.concatenate([flat, sloped])
    filled = gather(np.arange(len(flat)), len(slots)) @ blocks
    filled = filled + gather(np.repeat(np.arange(len(flat), len(slots)), layout.pieces), len(slots)) @ pieces
    from_segments = gather(layout.cell_of(slots), cells) @ filled
    program.require(
        mw == program.times(lambda p: p.units.base, on) + program.data(lambda p: p.units.offset) + from_segments
    )
    return Output(on, mw, slots, filled)


def unit_limits(program: Program, layout: Layout, units: Output, held: Held, charge: Any) -> None:
    """Output and reserves lie between the commitment's share of eco_min and of eco_max."""
    on, mw, scaled = units.on, units.mw, program.problem.units.scaled
    relaxed, used = layout.varies & (not scaled), mw - charge + held.online + held.regulation
    holds, standing = layout.online_ten | layout.online_thirty | layout.regulates, program.problem.reserves.standing

    if (apart := np.flatnonzero(holds & standing)).size:
        program.require(used[apart] <= program.data(lambda p: p.units.eco_max.take(apart)))
        used = mw - charge + cp.multiply(np.tile(~standing, len(holds)), held.online + held.regulation)

    if (room := np.flatnonzero((holds & ~standing) | relaxed)).size:
        program.require(used[room] <= program.times(lambda p: p.units.eco_max.take(room), on[room]))

    if (floor := np.flatnonzero(relaxed)).size:
        program.require(mw[floor] >= program.times(lambda p: p.units.eco_min.take(floor), on[floor]))

    if (down := np.flatnonzero(layout.regulates & ~standing)).size:
        lowest = (mw - charge - held.regulation)[down] + program.data(lambda p: p.charge_room.take(down))
        program.require(lowest >= program.times(lambda p: p.reserves.regulation_floor.take(down), on[down]))

    # A sliver of a huge unit's commitment would pass for none, and still serve the load.
    if (huge := np.flatnonzero(layout.oversized)).size:
        most = program.times(lambda p: np.minimum(p.units.eco_max, p.most_wanted).take(huge), on[huge])
        program.require(used[huge] <= most)

    # With a chronology, tighter rows that know about starts and stops do this.
    shrinking = np.flatnonzero(layout.varies.take(layout.cell_of(units.slots)))
    if scaled and shrinking.size and program.problem.chronology is None:
        slots = units.slots[shrinking]
        share = program.times(lambda p: p.units.segment_widths.take(slots), on[layout.cell_of(slots)])
        program.require(units.filled[shrinking] <= share)
