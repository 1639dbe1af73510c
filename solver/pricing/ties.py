"""Equal offers and equal bids share pro rata, and a store keeps to its schedule on a tie.

Among all optima, the one with the least sum of MW squared over segment width fills tied segments equally. It never
affects a price.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints, ratio
from solver.formulation.vectors import in_each_interval
from solver.pricing.least_squares import least_squares
from solver.program.highs import InfeasibleError, Point
from solver.workspace import Workspace

NO_COST = 1e-7
_WORTH_SHARING = 1e-3  # MW: less is the noise of the quadratic program
_FEW_COLUMNS = 2500  # beyond this, only the tied units themselves are moved


def share_ties(space: Workspace, optimum: Point) -> Floats:
    free = (np.abs(optimum.reduced_cost) < NO_COST) & (space.lp.high - space.lp.low > TINY_MW)
    free[space.program.columns("piece")] = False
    x, network = _shared(space, optimum, free.copy()), space.problem.network
    if x is not optimum.x and network.has_losses:
        # Offers at two buses may tie only along the tangent of the losses. They then share within each bus.
        before, after = (
            network.losses(space.rows.flows(each)) - space.values(each, "losses") for each in (optimum.x, x)
        )
        if np.abs(after - before).max() > _WORTH_SHARING / 10:
            free[space.program.columns("injection")] = False
            return _shared(space, optimum, free)
    return x


def _shared(space: Workspace, optimum: Point, free: Bools) -> Floats:
    lp, layout = space.lp, space.layout
    x = _stores_on_schedule(space, optimum, free)
    count, bids, buying = layout.varies.shape[1], *_bids(space)
    energy = np.concatenate([space.columns("segment"), space.columns("block")[bids.ravel()]])
    # A bid has no cell of its own, so it takes its interval's first.
    cells = np.concatenate([layout.cell_of(layout.flat_slots), np.nonzero(bids)[0] * count])
    offers = (energy, cells), (space.columns("regulation"), np.flatnonzero(layout.regulates))
    tied = [_unevenly_tied(space, x, columns, cells, free) for columns, cells in offers]
    if not any(cells.size for cells in tied):
        return x
    if free.sum() > _FEW_COLUMNS:
        free &= _columns_of(space, np.concatenate(tied))
    weight, target = np.zeros((2, len(x)))
    for columns, _ in offers:
        weight[columns] = 1 / np.maximum(lp.high[columns], TINY_MW)
    target[buying] = lp.high[buying]
    shared = least_squares(lp, x, free, np.abs(optimum.dual) > NO_COST, weight, target, space.deadline)
    return x if shared is None else shared


def _bids(space: Workspace) -> tuple[Bools, Ints]:
    """Which blocks (T x J) are bids, imports or exports; and the columns of those that buy."""
    blocks, stores = space.problem.blocks, space.problem.storage
    bids = np.tile((blocks.into_bus < 0) | (blocks.out_of_bus < 0), (space.problem.intervals, 1))
    if stores is not None:
        bids[:, stores.block] = False
    return bids, space.columns("block")[(bids & (blocks.into_bus < 0)).ravel()]


def _stores_on_schedule(space: Workspace, optimum: Point, free: Bools) -> Floats:
    """The optimum that keeps the stores nearest to their schedules. They are then no longer `free`."""
    lp, x, stores = space.lp, optimum.x, space.problem.storage
    if stores is None or stores.schedule is None:
        return x
    net, wanted = space.columns("net"), stores.schedule.ravel()
    cells = space.layout.cell_of(space.layout.flat_slots)[free[space.program.columns("segment")]]
    tied = space.values(free, "block")[:, stores.block]
    tied |= (np.bincount(cells, minlength=space.layout.varies.size).reshape(len(tied), -1) > 0)[:, stores.unit]
    tight = np.abs(optimum.dual) > NO_COST
    if (tied.ravel() & (np.abs(x[net] - wanted) > TINY_MW)).any():
        face = replace(
            lp.fixed(~free, x[~free]),
            row_low=np.where(tight, optimum.activity, lp.row_low),
            row_high=np.where(tight, optimum.activity, lp.row_high),
            cost=np.zeros(len(x)),
        )
        bounds = {"low": np.minimum(x[net], wanted), "high": np.maximum(x[net], wanted)}
        with suppress(InfeasibleError):
            x = space.simplex.solve(face.changed(net, **bounds, cost=np.sign(x[net] - wanted))).x
    if tied.sum() > 1 and (tied.ravel() & (np.abs(x[net] - wanted) > TINY_MW)).any():
        weight, target = np.zeros((2, len(x)))
        weight[net], target[net] = ratio(1.0, space.problem.output_range[:, stores.unit]).ravel(), wanted
        own = _columns_of(space, in_each_interval(stores.unit, space.layout.varies.shape[1], len(tied)))
        for name in ("block", "net", "stored", "spent"):
            own[space.program.columns(name)] = True
        shared = least_squares(lp, x, free & own, tight, weight, target, space.deadline)
        if shared is not None and np.abs(shared - x)[net].max() > _WORTH_SHARING:
            x = shared
    free[net] = False
    return x


def _unevenly_tied(space: Workspace, x: Floats, columns: Ints, cells: Ints, free: Bools) -> Ints:
    """The cells with an offer that ties with another in its interval, but is not filled to the same share."""
    columns, cells = columns[free[columns]], cells[free[columns]]
    if len(columns) < 2:
        return cells[:0]
    interval = cells // space.layout.varies.shape[1]
    _, group = np.unique(interval + 1j * np.round(space.lp.cost[columns], 7), return_inverse=True)
    fill = x[columns] / space.lp.high[columns]
    mean = np.bincount(group, fill) / np.bincount(group)
    return cells[np.bincount(group, np.abs(fill - mean[group]))[group] > 1e-9]


def _columns_of(space: Workspace, cells: Ints) -> Bools:
    """The columns that belong to these cells, and those that belong to no cell."""
    layout = space.layout
    chosen = np.zeros(layout.varies.size, bool)
    chosen[cells] = True
    owners: dict[str, Ints | slice] = {
        "on": slice(None),
        "mw": slice(None),
        "segment": layout.cell_of(layout.flat_slots),
        "synchronized": layout.online_ten.ravel(),
        "free_reserve": layout.partly_free.ravel(),
        "online_secondary": layout.online_thirty.ravel(),
        "regulation": layout.regulates.ravel(),
    }
    columns = np.zeros(len(space.lp.cost), bool)
    columns[space.program.columns("injection")] = columns[space.rows.angles] = True
    columns[space.columns("block")] = _bids(space)[0].ravel()
    for name, owner in owners.items():
        columns[space.program.columns(name)] = chosen[owner]
    return columns
