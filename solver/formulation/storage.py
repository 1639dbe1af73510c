"""The energy in each store, over the horizon."""

from typing import Any

import numpy as np
from scipy import sparse

from solver.arrays import ratio
from solver.formulation.vectors import Output, in_each_interval
from solver.problem import Storage
from solver.program.program import Program


def storage(program: Program, stores: Storage, units: Output, blocks: Any) -> None:
    """The state of charge stays within the store, and ends no lower than it began."""
    problem = program.problem
    intervals, count = problem.intervals, len(stores.unit)
    discharging = in_each_interval(stores.unit, len(problem.units.bus), intervals)
    charging = in_each_interval(stores.block, problem.blocks.low.shape[1], intervals)
    first, last = np.zeros((2, intervals, count))
    first[0] = last[-1] = stores.initial

    stored = program.variable("stored", first.size, lambda p: last, lambda p: np.tile(stores.capacity, intervals))
    before = sparse.eye_array(first.size, k=-count) @ stored + first.ravel()
    gained = program.times(lambda p: np.tile(stores.efficiency, intervals), blocks[charging])
    program.require(stored == before + gained - units.mw[discharging])

    # It may charge for part of an interval and discharge for the rest, but not do both at once.
    out = program.times(lambda p: ratio(1.0, p.units.eco_max.take(discharging)), units.mw[discharging])
    program.require(out + program.times(lambda p: ratio(1.0, p.blocks.high.take(charging)), blocks[charging]) <= 1)
