"""Tier 1 synchronized reserve: the ten-minute headroom that a unit would have with no requirement (3.2.3A(b))."""

from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, Floats
from solver.problem import REGULATION, Problem
from solver.solution import Solution
from workbench.market.inputs import MarketInputs


def has_tiers(inputs: MarketInputs, problem: Problem) -> bool:
    reserves = problem.reserves
    return inputs.rules.tiered_reserve and bool(reserves.required[:, reserves.service != REGULATION].any())


def without_requirements(problem: Problem) -> Problem:
    """Regulation stays."""
    reserves, kept = problem.reserves, problem.reserves.service == REGULATION
    none = {name: getattr(reserves, name) * kept for name in ("required", "extension", "penalty")}
    return replace(problem, reserves=replace(reserves, **none, energy_use=0 * reserves.energy_use))


def tier_1(inputs: MarketInputs, problem: Problem, unreserved: Solution) -> Floats:
    """From the solution of the problem `without_requirements`."""
    headroom = problem.units.eco_max - unreserved.mw + inputs.charging(unreserved) - unreserved.regulation
    mw = np.minimum(problem.reserves.online_ten, headroom) * unreserved.on * inputs.reserves.has_tier_1
    return mw * (mw > TINY_MW)
