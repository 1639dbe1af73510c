"""The energy balance of each island in each interval."""

from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from solver.arrays import Ints
from solver.formulation.vectors import Output, gather, in_each_interval
from solver.problem import Problem
from solver.program.program import Program


def injection_buses(problem: Problem) -> Ints:
    """The buses at which the solver has something to move."""
    buses = np.unique(np.concatenate([problem.units.bus, problem.blocks.into_bus, problem.blocks.out_of_bus]))
    return buses[buses >= 0]


def balance(program: Program, units: Output) -> Any:
    """Injections meet the load that is served, plus losses. Returns the blocks' MW."""
    problem = program.problem
    network, intervals, buses = problem.network, problem.intervals, injection_buses(problem)

    def at_buses(bus: Ints) -> sparse.csc_array:
        places = in_each_interval(np.searchsorted(buses, bus), len(buses), intervals)
        return gather(places, intervals * len(buses), np.tile(bus >= 0, intervals).astype(float))

    blocks = program.variable(
        "block",
        problem.blocks.low.size,
        low=lambda p: p.blocks.low,
        high=lambda p: p.blocks.high,
        cost=lambda p: p.blocks.price,
    )
    injection = program.variable("injection", intervals * len(buses), low=-np.inf)
    moved = (at_buses(problem.blocks.into_bus) - at_buses(problem.blocks.out_of_bus)) @ blocks
    program.require(injection == at_buses(problem.units.bus) @ units.mw + moved)

    size = intervals * network.islands
    demand = program.variable("demand", size, low=lambda p: p.island_load, high=lambda p: p.island_load)
    unserved = program.variable("unserved", size, cost=lambda p: p.unserved_penalty)
    surplus = program.variable("surplus", size, cost=lambda p: p.unserved_penalty)
    served = program.variable("served", size, low=-np.inf)
    program.require(served == demand - unserved + surplus)

    # All are held at 0. `solver.network.limits` frees the losses. The reduced cost of `slack_load` is the slack bus's
    # price, and `everywhere` is a MW more at each bus, which chooses the prices at a kink.
    losses = program.variable("losses", size, high=0.0)
    further = program.variable("slack_load", size, high=0.0)
    further += cp.multiply(
        np.tile(np.bincount(network.island), intervals), program.variable("everywhere", size, high=0.0)
    )
    by_island = gather(in_each_interval(network.island[buses], network.islands, intervals), size)
    program.require(by_island @ injection == served + losses + further)
    return blocks
