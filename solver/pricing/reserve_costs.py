"""The costs of reserve that depend on the LMP. They seldom move it, so solving once more usually settles them."""

from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, ratio
from solver.problem import Problem, Reserves
from solver.solution import Solution

_SETTLED = 1e-4  # $/MWh
_TRIFLE = 1e-6


def at_the_lmp(problem: Problem, solution: Solution, solved: Reserves) -> Reserves:
    """The problem's reserves with those costs at the solution's LMPs; or `solved` itself, if it had them already.

    Energy that reserve uses costs the LMP. A standing unit's margin on energy is no cost of its reserve, so it is
    rebated wherever the two compete: all but a trifle, so that it gives up no energy for nothing.
    """
    units, reserves = problem.units, problem.reserves
    if not reserves.required.any() or not (reserves.energy_use.any() or reserves.standing.any()):
        return solved
    lmp, rebate = np.nan_to_num(solution.lmp[:, units.bus]), np.zeros(solution.mw.shape)
    held = solution.synchronized + solution.secondary + solution.regulation
    can_hold = (reserves.online_thirty > 0) | (reserves.regulation > 0)
    full = reserves.standing & can_hold & (solution.on > 0) & (solution.mw + held > units.eco_max - TINY_MW)
    if (full := full | (solved.rebate > 0)).any():
        margin = lmp - units.curves.price(np.minimum(solution.mw + 10 * TINY_MW, units.eco_max))
        if not units.whole:  # a relaxed commitment is a cost of each MW too
            margin -= ratio(units.on_cost, units.eco_max) * (units.on_low < units.on_high)
        # Never so much that it would rather hold reserve than serve load that must otherwise go unserved.
        rebate = np.maximum(margin - _TRIFLE, 0) * (full & (lmp < problem.unserved_penalty / 4))
    offer = np.maximum(reserves.offer + reserves.energy_use * lmp, 0)
    settled = np.abs(offer - solved.offer).max() < _SETTLED and np.abs(rebate - solved.rebate).max() < _SETTLED
    return solved if settled else replace(reserves, offer=offer, rebate=rebate)
