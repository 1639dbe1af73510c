"""Prices at a kink, where many duals are optimal: the ones that price the next MW.

Instead of solving again with a tiny change, which the solver's tolerances could swallow, this solves for the
*direction* in which the optimum moves: bounds that the optimum touches become 0, the others are dropped, and the
change is a whole MW. Doing so in turn gives a tiny rise in load at every bus, then a far tinier rise in the
requirements, and then a still tinier draw on each store.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints
from solver.program.highs import InfeasibleError, Point
from solver.program.linear_program import LinearProgram
from solver.solution import SolverError, TimeLimitError
from solver.workspace import Workspace


def directions_from(lp: LinearProgram, point: Point) -> LinearProgram:
    """The program of the moves that are open from a point."""
    return replace(
        lp,
        low=np.where(point.x <= lp.low + TINY_MW, 0.0, -np.inf),
        high=np.where(point.x >= lp.high - TINY_MW, 0.0, np.inf),
        row_low=np.where(point.activity <= lp.row_low + TINY_MW, 0.0, -np.inf),
        row_high=np.where(point.activity >= lp.row_high - TINY_MW, 0.0, np.inf),
    )


def price_next_mw(space: Workspace, optimum: Point, rough: bool) -> tuple[Point, Bools]:
    """A point whose duals are the prices, and the islands (T x islands) in which nothing sets one.

    `rough` prices go no further than the rise in load.
    """
    lp, point = space.lp, optimum
    absent = space.penalty_columns() & (optimum.x <= TINY_MW)
    everywhere, demand, unserved = (space.columns(name) for name in ("everywhere", "demand", "unserved"))
    required = space.columns("required")[space.problem.reserves.required.ravel() > 0]
    unpriced = np.zeros(len(demand), bool)
    try:
        if rough:
            rise = space.simplex.solve_direction(directions_from(lp, optimum).fixed(everywhere, 1.0), optimum)
            point = rise if (rise.x[absent] <= TINY_MW).all() else optimum
            return point, unpriced.reshape(space.problem.island_load.shape)
        lp, point, stuck = _move(space, directions_from(space.lp, optimum), optimum, everywhere, absent)
        if stuck.any():  # one bus cannot rise and another cannot fall: the load itself still may
            columns = np.where(stuck, demand, everywhere)
            lp, point, stuck = _move(space, directions_from(space.lp, optimum), optimum, columns, absent)
        if stuck.any():
            # Load can neither rise nor fall there, so no dual means anything. The dearest running offer stands in.
            offer = _dearest_running_offer(space, optimum)
            unpriced = stuck & ~np.isfinite(offer)
            lp = lp.changed(unserved[stuck], cost=np.where(unpriced, 0.0, offer)[stuck])
            point = space.simplex.solve(lp)
        for columns in (required, _draws(space)):
            if columns.size:
                absent &= point.x <= TINY_MW
                lp, point, _ = _move(space, directions_from(lp, point), point, columns, absent)
        if space.problem.intervals > 1:
            point = _hours_in_order(space, directions_from(lp, point), point, absent & (point.x <= TINY_MW))
    except TimeLimitError:
        raise
    except SolverError:
        pass  # rounding made a direction unbounded: the last duals are still optimal ones
    return point, unpriced.reshape(space.problem.island_load.shape)


def _hours_in_order(space: Workspace, lp: LinearProgram, origin: Point, absent: Bools) -> Point:
    """Hours that a ramp ties together can still split one price between them. The earlier hour's MW comes first."""
    steps = np.repeat(1 / np.arange(1.0, space.problem.intervals + 1), space.problem.network.islands)
    for sign in (1, -1):
        point = space.simplex.solve_direction(lp.fixed(space.columns("everywhere"), sign * steps), origin)
        if (point.x[absent] <= TINY_MW).all():
            return point
    return origin


def _draws(space: Workspace) -> Ints:
    """Only where the horizon decides the value of stored energy."""
    stores = space.problem.storage
    return space.columns("drawn") if stores is not None and stores.value is None else np.zeros(0, int)


def _move(
    space: Workspace, lp: LinearProgram, origin: Point, columns: Ints, absent: Bools
) -> tuple[LinearProgram, Point, Bools]:
    """Raises the columns, but lowers those that only a new penalty could meet. Also says which can do neither."""
    rising = lp.fixed(columns, 1.0)
    with suppress(InfeasibleError):
        point = space.simplex.solve_direction(rising, origin)
        if (point.x[absent] <= TINY_MW).all():
            return rising, point, np.zeros(len(columns), bool)
    without_penalties = replace(lp.fixed(absent, 0.0), cost=np.zeros(len(lp.cost)))

    def can_move(sign: float) -> Bools:
        furthest = without_penalties.changed(columns, low=min(sign, 0), high=max(sign, 0), cost=-sign)
        return sign * space.simplex.solve(furthest).x[columns] > 0.5

    rises = can_move(1.0)
    falls = ~rises if rises.all() else ~rises & can_move(-1.0)
    stuck = ~rises & ~falls
    moved = lp.fixed(columns, np.where(falls, -1.0, 1.0))
    try:
        return moved, space.simplex.solve(moved), stuck
    except InfeasibleError:  # a store, unlike load, has no penalty to fall back on
        moved = moved.fixed(columns[stuck], 0.0)
        return moved, space.simplex.solve(moved), stuck


def _dearest_running_offer(space: Workspace, optimum: Point) -> Floats:
    units, network = space.problem.units, space.problem.network
    running = space.values(optimum.x, "on") > TINY_MW
    offers = np.where(running, units.curves.price(space.values(optimum.x, "mw")), -np.inf)
    dearest = np.full(space.problem.island_load.shape, -np.inf)
    np.maximum.at(dearest.T, network.island[units.bus], offers.T)
    return dearest.ravel()
