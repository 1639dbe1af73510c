"""The network's rows: losses, and limits only on the lines that turn out to need them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from solver.arrays import TINY_MW, Floats, Ints, add_up
from solver.formulation.balance import injection_buses
from solver.highs import LinearProgram, Point
from solver.problem import NO_OUTAGE, Limit, Problem
from solver.program import Program
from solver.solution import Binding

Watched = tuple[int, Limit]  # in an interval

_NEW_LIMITS = 40  # in each interval and round: relieving the worst lines relieves most of the others


@dataclass(frozen=True)
class _Rows:
    """Quantities that are linear in the net injections of one interval: `level + response @ injection`."""

    interval: Ints
    response: Floats  # n x B
    level: Floats


class NetworkRows:
    """Rows after the program's own: the losses of each island and interval, then the watched limits.

    Each limit has its own overload column, after the program's columns.
    """

    def __init__(self, problem: Problem, program: Program, core: LinearProgram, start: Floats | None = None) -> None:
        self._problem, self._network, self._program, self._core = problem, problem.network, program, core
        self._buses = injection_buses(problem)
        self.watched: list[Watched] = []
        self._weights = np.zeros((0, self._network.lines))
        self._linearize(np.zeros_like(problem.load) if start is None else start)

    @property
    def overloads(self) -> slice:
        return slice(len(self._core.cost), None)

    def net_injection(self, x: Floats) -> Floats:
        problem, columns = self._problem, self._program.columns
        served = x[columns("served")].reshape(problem.island_load.shape)
        net = -problem.load - problem.share * (served - problem.island_load)[:, self._network.island]
        net[:, self._buses] += x[columns("injection")].reshape(problem.intervals, -1)
        return net

    def _linearize(self, net: Floats) -> None:
        network, intervals = self._network, self._problem.intervals
        self.linearized_at, self._flows = net, network.flows(net)
        self.delivery = np.ones_like(net)
        self._losses = _Rows(np.zeros(0, int), np.zeros((0, network.buses)), np.zeros(0))
        if network.has_losses:
            response = network.loss_response(self._flows)
            self.delivery = 1 - response
            level = network.losses(self._flows) - add_up(response * net, network.island, network.islands)
            own = network.island == np.arange(network.islands)[:, None]
            by_island = (response[:, None, :] * own).reshape(-1, network.buses)
            self._losses = _Rows(np.repeat(np.arange(intervals), network.islands), by_island, level.ravel())
        self._limits = self._linear_limits(self.watched, self._weights)

    def _linear_limits(self, watched: list[Watched], weights: Floats) -> _Rows:
        interval = np.array([at for at, _ in watched], dtype=int)
        flows = self._flows[interval]
        response = self._network.response(weights, flows)
        level = (weights * flows).sum(axis=1) - (response * self.linearized_at[interval]).sum(axis=1)
        return _Rows(interval, response, level)

    def _ratings(self, watched: list[Watched]) -> Floats:
        normal, emergency = self._problem.limits, self._problem.emergency_limits
        return np.array([(normal if it.outage == NO_OUTAGE else emergency)[at, it.monitored] for at, it in watched])

    def _matrix(self, rows: _Rows, own: Ints, width: int) -> tuple[sparse.csr_array, Floats]:
        """The rows in the program's columns, less each one's `own` column, and their constant parts."""
        problem, network, columns = self._problem, self._network, self._program.columns
        interval = rows.interval[:, None]
        by_load = add_up(rows.response * problem.share[rows.interval], network.island, network.islands)
        values = np.hstack([rows.response[:, self._buses], -by_load, -np.ones((len(own), 1))])
        places = np.hstack(
            [
                columns("injection").start + interval * len(self._buses) + np.arange(len(self._buses)),
                columns("served").start + interval * network.islands + np.arange(network.islands),
                own[:, None],
            ]
        )
        kept = np.abs(values) > 1e-9
        starts = np.concatenate([[0], np.cumsum(kept.sum(axis=1))])
        matrix = sparse.csr_array((values[kept], places[kept], starts), shape=(len(own), width))
        of_load = (rows.response * problem.load[rows.interval]).sum(axis=1)
        return matrix, rows.level - of_load + (by_load * problem.island_load[rows.interval]).sum(axis=1)

    def _with_limits(self, lp: LinearProgram, watched: list[Watched], rows: _Rows) -> LinearProgram:
        count, width = len(watched), len(lp.cost)
        if not count:
            return lp
        matrix, constant = self._matrix(rows, width + np.arange(count), width + count)
        ignored = np.array([limit in self._problem.ignored for _, limit in watched])
        more = {
            "row_low": np.full(count, -np.inf),
            "row_high": np.where(ignored, np.inf, self._ratings(watched) - constant),
            "low": np.zeros(count),
            "high": np.full(count, np.inf),
            "cost": np.full(count, self._problem.overload_penalty),
        }
        return _with_rows(lp, matrix, more)

    def attach(self, lp: LinearProgram) -> LinearProgram:
        """The program's own rows and columns as they are in `lp`, with the network's after them."""
        own = {name: getattr(lp, name)[: len(self._core.cost)] for name in ("low", "high", "cost")}
        lp = replace(self._core, **own)
        if self._network.has_losses:
            losses = self._program.columns("losses")
            matrix, constant = self._matrix(self._losses, np.arange(losses.start, losses.stop), len(lp.cost))
            lp = _with_rows(lp, matrix, {"row_low": -constant, "row_high": -constant})
            lp = lp.changed(losses, low=-np.inf, high=np.inf)
        return self._with_limits(lp, self.watched, self._limits)

    def relinearized(self, lp: LinearProgram, x: Floats) -> LinearProgram:
        self._linearize(self.net_injection(x))
        return self.attach(lp)

    def watching(self, lp: LinearProgram, watched: list[Watched]) -> LinearProgram:
        """The program with more limits."""
        if not watched:
            return lp
        weights = self._network.weights([limit for _, limit in watched])
        rows, old = self._linear_limits(watched, weights), self._limits
        self.watched = self.watched + watched
        self._weights = np.vstack([self._weights, weights])
        self._limits = _Rows(*(np.concatenate([getattr(old, k), getattr(rows, k)]) for k in vars(rows)))
        return self._with_limits(lp, watched, rows)

    def reached(self, x: Floats, share: float = 1.0) -> list[Watched]:
        """The limits not yet watched on which the flow comes to this share of the rating, worst first.

        One that is only just reached counts too: it may price the next MW.
        """
        problem, network = self._problem, self._network
        if not network.lines:
            return []
        flows = network.flows(self.net_injection(x))
        found: list[list[tuple[float, Limit]]] = [[] for _ in flows]
        monitored = (network.monitors @ flows.T).T
        over = np.abs(monitored) - share * problem.limits
        for at, line in zip(*np.nonzero(over > -TINY_MW)):
            limit = Limit(int(line), NO_OUTAGE, 1 if monitored[at, line] > 0 else -1)
            found[at].append((-over[at, line] / problem.limits[at, line], limit))
        for outages, factors in network.outages():
            for at, flow in enumerate(flows):
                after = flow[:, None] + factors * flow[outages]
                over = np.abs(after) - share * problem.emergency_limits[at][:, None]
                for line, lost in zip(*np.nonzero(over > -TINY_MW)):
                    limit = Limit(int(line), int(outages[lost]), 1 if after[line, lost] > 0 else -1)
                    found[at].append((-over[line, lost] / problem.emergency_limits[at, line], limit))
        known = set(self.watched)
        new: list[Watched] = []
        for at, candidates in enumerate(found):
            worst: dict[int, Limit] = {}  # for each line: its other outages are usually relieved with it
            for _, limit in sorted(candidates):
                if (at, limit) not in known and limit not in problem.ignored:
                    worst.setdefault(limit.monitored, limit)
            new += [(at, limit) for limit in list(worst.values())[: max(_NEW_LIMITS, len(known) // len(flows))]]
        return new

    def _duals(self, point: Point) -> tuple[Floats, Floats]:
        first = len(self._core.row_low)
        of_losses, of_limits = np.split(point.dual[first:], [len(self._losses.level)])
        return of_losses, of_limits

    def lmp(self, point: Point) -> Floats:
        at_slack = point.reduced_cost[self._program.columns("slack_load")].reshape(self._problem.island_load.shape)
        prices = at_slack[:, self._network.island]
        for rows, duals in zip((self._losses, self._limits), self._duals(point)):
            active = np.flatnonzero(duals)
            np.add.at(prices, rows.interval[active], duals[active, None] * rows.response[active])
        return prices

    def load_shift(self, interval: int, bus: int) -> Floats:
        """How the bounds of every row move with one more MW of load at a bus."""
        moves = [rows.response[:, bus] * (rows.interval == interval) for rows in (self._losses, self._limits)]
        return np.concatenate([np.zeros(len(self._core.row_low)), *moves])

    def binding(self, flows: Floats, prices: Point) -> list[Binding]:
        flow = (self._weights * flows[self._limits.interval]).sum(axis=1)
        shadow = np.maximum(-self._duals(prices)[1], 0)
        return sorted(
            Binding(at, limit, float(flow[index]), float(rating), float(shadow[index]))
            for index, ((at, limit), rating) in enumerate(zip(self.watched, self._ratings(self.watched)))
            if limit not in self._problem.ignored and (shadow[index] > 1e-7 or flow[index] > rating - 1e-4)
        )


def _with_rows(lp: LinearProgram, rows: sparse.csr_array, more: dict[str, Floats]) -> LinearProgram:
    old = lp.matrix
    parts = (
        np.concatenate([old.data, rows.data]),
        np.concatenate([old.indices, rows.indices]),
        np.concatenate([old.indptr, rows.indptr[1:] + old.nnz]),
    )
    matrix = sparse.csr_array(parts, shape=(old.shape[0] + rows.shape[0], rows.shape[1]))
    return replace(lp, matrix=matrix, **{name: np.concatenate([getattr(lp, name), more[name]]) for name in more})
