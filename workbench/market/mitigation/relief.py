"""The limits that a clearing runs against, and how much relief each needs (6.4.1(a), (f); the steps are our reading).

A DC line's limit is numbered after those of the lines and interfaces.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.arrays import Bools, Floats, add_up, ratio
from solver.engine import Engine
from solver.network.limit import NO_OUTAGE, Limit
from solver.network.screening import Watched, limits_reached
from solver.problem import Problem
from solver.solution import Solution
from workbench.market.inputs import MarketInputs
from workbench.rules.thresholds import reaches

LEAST_NEED_MW = 1e-4
_EVERY_LINK = -1
_PRICED = 1e-4  # $/MWh


class Need(NamedTuple):
    mw: float
    dfax: Floats  # by bus: the relief from one more MW there. 0 where it is under 3%
    without: Solution  # the clearing that showed it


class Relief:
    """For one solved problem. `reference` weighs the buses (T x B) at which a MW is taken out."""

    def __init__(
        self, inputs: MarketInputs, engine: Engine, problem: Problem, solution: Solution, reference: Floats
    ) -> None:
        self._inputs, self._engine, self._problem, self._solution = inputs, engine, problem, solution
        self._reference, self._network, self._first_link = reference, problem.network, problem.limits.shape[1]
        self._links = np.arange(inputs.trades.dc_lines.start, inputs.trades.dc_lines.stop)
        self._without = cache(self._cleared)

    def priced(self) -> set[Watched]:
        solution, blocks = self._solution, self._problem.blocks
        found = {(each.interval, each.limit) for each in solution.binding if each.shadow_price > 0}
        spread = solution.lmp[:, blocks.into_bus[self._links]] - solution.lmp[:, blocks.out_of_bus[self._links]]
        for at, link in np.argwhere(np.abs(spread) > _PRICED).tolist():
            found.add((at, Limit(self._first_link + link, NO_OUTAGE, int(np.sign(spread[at, link])))))
        return found

    def relieved_by(self, units: Bools) -> set[Watched]:
        """The limits that are slack only thanks to those of these running units (T x G) that would otherwise be off."""
        problem, solution, found = self._problem, self._solution, set()
        if not units.any() or not (self._links.size or self._could_relieve(solution.mw * units)):
            return set()
        for link in (None, *range(self._links.size)):
            free = self._without(None, link)
            extra = solution.mw * (units & (free.on < 0.5))
            passed = limits_reached(problem, free.flows, 1.0, ())
            if link is not None:
                passed = [[Limit(self._first_link + link, NO_OUTAGE, sign) for sign in (1, -1)]] * problem.intervals
            for at in np.flatnonzero(extra.any(axis=1)).tolist():
                for limit in passed[at]:
                    relief = extra[at] @ self._dfax(at, limit, free)[problem.units.bus]
                    overloads = self._overload(at, limit, free), self._overload(at, limit, solution) + relief
                    if relief > 0 and min(overloads) > LEAST_NEED_MW:
                        found.add((at, limit))
        return found

    def _could_relieve(self, mw: Floats) -> bool:
        """A quick test: whether some limit that has no price might be passed without these MW."""
        problem, network, flows = self._problem, self._network, self._solution.flows
        if not np.isfinite(np.hstack([problem.limits, problem.emergency_limits])).any():
            return False
        taken, priced = add_up(mw, problem.units.bus, network.buses), self.priced()
        buses = np.flatnonzero(taken.any(axis=0))
        moved = self._reference.mean(axis=0) * (network.island == network.island[buses, None])
        moved[np.arange(buses.size), buses] -= 1
        shift = network.flows(moved) - network.flows(0 * moved[:1])
        changes = (taken[:, buses] @ part for part in (shift, np.maximum(shift, 0), np.minimum(shift, 0)))
        return any(any(limits_reached(problem, flows + change, 1.0, priced)) for change in changes)

    def need(self, at: int, limit: Limit) -> Need:
        """The greater overload of a clearing without the limit, and of one without any, where another could hide it."""
        link = limit.monitored - self._first_link if limit.monitored >= self._first_link else None
        clearings = [self._without(None, link)]
        # If it is the only limit that the freest clearing passes, the two are the same.
        if self._passes_others(clearings[0], limit):
            clearings.insert(0, self._without(limit, link))
        if (
            self._links.size > (link is not None)
            and max(self._overload(at, limit, each) for each in clearings) <= LEAST_NEED_MW
        ):
            clearings = [self._without(None, _EVERY_LINK)]  # a DC line in series that keeps its flow hides the need
        without = max(clearings, key=lambda each: round(self._overload(at, limit, each), 4))
        mw = self._overload(at, limit, without)
        return Need(mw if mw > LEAST_NEED_MW else 0.0, self._dfax(at, limit, without), without)

    def _passes_others(self, cleared: Solution, limit: Limit) -> bool:
        known = {(at, limit) for at in range(self._problem.intervals)}
        return any(limits_reached(self._problem, cleared.flows, 1.0, known))

    def _cleared(self, limit: Limit | None, link: int | None) -> Solution:
        """Without one limit or, for None, any on lines and interfaces. DC lines but `link` keep their flow."""
        problem, blocks = self._problem, self._problem.blocks
        low, high = blocks.low.copy(), blocks.high.copy()
        low[:, self._links] = high[:, self._links] = self._solution.blocks[:, self._links]
        if link is not None:
            free = self._links if link == _EVERY_LINK else self._links[[link]]
            low[:, free], high[:, free] = -problem.most_wanted, problem.most_wanted
        problem = replace(problem, blocks=replace(blocks, low=low, high=high))
        if limit is not None:
            return self._engine.solve(replace(problem, ignored=frozenset({limit})), published=False)
        problem = replace(problem, limits=problem.limits + np.inf, emergency_limits=problem.emergency_limits + np.inf)
        return self._engine.solve(problem, published=False)

    def _overload(self, at: int, limit: Limit, solution: Solution) -> float:
        problem = self._problem
        if limit.monitored >= self._first_link:
            block = self._links[limit.monitored - self._first_link]
            bound = problem.blocks.high if limit.sign > 0 else problem.blocks.low
            return float(limit.sign * (solution.blocks[at, block] - bound[at, block]))
        ratings = problem.limits if limit.outage == NO_OUTAGE else problem.emergency_limits
        return float((self._network.weights([limit]) @ solution.flows[at])[0] - ratings[at, limit.monitored])

    def _dfax(self, at: int, limit: Limit, without: Solution) -> Floats:
        """An island beyond a DC line that is not full helps as much as the bus that the line leaves from."""
        dfax, island, blocks = self._own_dfax(at, limit, without), self._network.island, self._problem.blocks
        lmp, ends = self._solution.lmp[at], list(zip(blocks.into_bus[self._links], blocks.out_of_bus[self._links]))
        slack = [
            pair for near, far in ends if abs(lmp[near] - lmp[far]) <= _PRICED for pair in ((near, far), (far, near))
        ]
        for near, far in slack * len(slack):
            if dfax[near] > 0 and not dfax[island == island[far]].any():
                dfax[island == island[far]] = dfax[near]
        return dfax

    def _own_dfax(self, at: int, limit: Limit, without: Solution) -> Floats:
        network, island = self._network, self._network.island
        if limit.monitored < self._first_link:
            relief = -network.response(network.weights([limit]), without.flows[[at]])[0]
        else:
            blocks, block = self._problem.blocks, self._links[limit.monitored - self._first_link]
            sending, receiving = (blocks.out_of_bus[block], blocks.into_bus[block])[:: limit.sign]
            if island[sending] != island[receiving]:
                return 1.0 * (island == island[receiving])
            # Beside AC lines, a bus helps as far as its price has moved toward the receiving end's.
            lmp = np.nan_to_num(self._solution.lmp[at])
            relief = np.clip(ratio(lmp - lmp[sending], lmp[receiving] - lmp[sending]), 0, 1) * (
                island == island[sending]
            )
        dfax = relief - np.bincount(island, self._reference[at] * relief)[island]
        return np.where(reaches(dfax, self._inputs.rules.least_dfax), dfax, 0.0)
