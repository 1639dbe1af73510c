"""A unit's commitment, its output along its offer curve, and its limits."""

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


def unit_limits(program: Program, layout: Layout, units: Output, held: Held) -> None:
    """Output and reserves lie between the commitment's share of eco_min and of eco_max."""
    on, mw, scaled = units.on, units.mw, program.problem.units.scaled
    relaxed = layout.varies & (not scaled)

    room = np.flatnonzero(layout.online_ten | layout.online_thirty | layout.regulates | relaxed)
    if room.size:
        used = mw + held.online + held.regulation
        program.require(used[room] <= program.times(lambda p: p.units.eco_max.take(room), on[room]))

    floor = np.flatnonzero(layout.regulates | relaxed)
    if floor.size:
        lowest = mw - held.regulation
        program.require(lowest[floor] >= program.times(lambda p: p.units.eco_min.take(floor), on[floor]))

    # With a chronology, tighter rows that know about starts and stops do this.
    shrinking = np.flatnonzero(layout.varies.take(layout.cell_of(units.slots)))
    if scaled and shrinking.size and program.problem.chronology is None:
        slots = units.slots[shrinking]
        share = program.times(lambda p: p.units.segment_widths.take(slots), on[layout.cell_of(slots)])
        program.require(units.filled[shrinking] <= share)
