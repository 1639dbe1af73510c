"""Tests each binding constraint for pivotal suppliers (6.4.1(e), (f))."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats
from solver.engine import Engine
from solver.network.limit import Limit
from solver.problem import Problem
from solver.solution import Solution
from workbench.market.grid import limit_name
from workbench.market.inputs import MarketInputs
from workbench.market.mitigation.record import MitigationRecord
from workbench.market.ownership import suppliers
from workbench.market.pricing.prices import reference_weights
from workbench.rules.pivotal_suppliers import REGULATION_TEST, PivotalTest, three_pivotal_suppliers
from workbench.rules.thresholds import reaches

_LEAST_NEED_MW = 1e-4
_SLOPE_PARTS = 20  # a sloped segment enters the test as this many blocks


class MarketPower:
    def __init__(self, inputs: MarketInputs, engine: Engine, record: MitigationRecord) -> None:
        self._inputs, self._engine, self._record = inputs, engine, record
        book = inputs.offers
        self.applies = bool(inputs.horizon.case.setting("mitigation") and (book.has_cost & book.has_market).any())
        self._supplier = suppliers(inputs.horizon, "units")
        self._bidder = suppliers(inputs.horizon, "bids")
        self._reference = reference_weights(inputs)

    def failing_units(self, first: int, problem: Problem, solution: Solution) -> Bools:
        """The units (T x G) that help a constraint on which their supplier fails. `first` is the problem's interval."""
        failing = np.zeros(solution.mw.shape, bool)
        priced = {binding.limit for binding in solution.binding if binding.shadow_price > 0}
        for limit in sorted(priced) if self.applies else ():
            for at, need, without in self._needs(problem, solution, limit):
                dfax = self._dfax(first + at, limit, without.flows[at])
                test = self._test(first, at, need, dfax, problem, without)
                self._record.tests.append((first + at, limit_name(self._inputs.horizon, limit), test))
                failing[at] |= (dfax[problem.units.bus] > 0) & np.isin(self._supplier, test.failing)
        return failing

    def failing_regulation(self, first: int, problem: Problem, solution: Solution) -> Bools:
        """The units (T x G) whose regulation offers are capped."""
        capped = np.zeros(solution.mw.shape, bool)
        for at in range(len(capped)):
            if found := self._inputs.regulation.test(first + at, at, problem, solution):
                self._record.tests.append((first + at, REGULATION_TEST, found[0]))
                capped[at] = found[1]
        return capped

    def _needs(self, problem: Problem, solution: Solution, limit: Limit) -> Iterator[tuple[int, float, Solution]]:
        """Clears without the limit: its overload, in each interval in which it bound, is the need for relief."""
        bound = [binding for binding in solution.binding if binding.limit == limit]
        weights = problem.network.weights([limit]).toarray()[0]
        without = self._engine.solve(replace(problem, ignored=self._with_twins(limit, solution)))
        for binding in bound:
            if (need := float(weights @ without.flows[binding.interval]) - binding.limit_mw) > _LEAST_NEED_MW:
                yield binding.interval, need, without

    def _with_twins(self, limit: Limit, solution: Solution) -> frozenset[Limit]:
        """A parallel circuit that binds with it is the same constraint: left in, it would hide the need."""
        network = self._inputs.network
        limits = sorted({binding.limit for binding in solution.binding})
        response = network.response(network.weights(limits))
        response /= np.maximum(np.linalg.norm(response, axis=1, keepdims=True), 1e-12)
        alike = response @ response[limits.index(limit)] > 1 - 1e-9
        return frozenset({limit, *(twin for twin, same in zip(limits, alike) if same)})

    def _dfax(self, interval: int, limit: Limit, flows: Floats) -> Floats:
        """The relief from one more MW at each bus, taken out at the reference. 0 where it is under 3%."""
        network = self._inputs.network
        response = network.response(network.weights([limit]), flows[None])[0]
        dfax = np.bincount(network.island, self._reference[interval] * response)[network.island] - response
        return np.where(reaches(dfax, self._inputs.rules.least_dfax), dfax, 0.0)

    def _test(self, first: int, at: int, need: float, dfax: Floats, problem: Problem, without: Solution) -> PivotalTest:
        island = self._inputs.network.island
        energy = np.bincount(island, self._reference[first + at] * np.nan_to_num(without.lmp[at]))[island]
        supplies = self._unit_supply(first, at, problem, without), self._bid_supply(at, problem, without)
        mw, price, bus, owner = map(np.concatenate, zip(*supplies))
        helps = (dfax[bus] > 0) & (mw > TINY_MW)
        mw, price, bus, owner = (values[helps] for values in (mw, price, bus, owner))
        cost = np.maximum((price - energy[bus]) / dfax[bus], 0)
        return three_pivotal_suppliers(need, mw * dfax[bus], cost, owner, self._inputs.rules)

    def _unit_supply(self, first: int, at: int, problem: Problem, without: Solution) -> tuple[Floats, ...]:
        """The further MW that each unit can reach, in blocks at its cost-based prices; with their buses and owners."""
        units = problem.units
        curves = self._inputs.offers.cost.during(slice(first + at, first + at + 1)).curves[0]
        reach = units.ceiling[at]
        if times := problem.chronology:
            was_on, before = (without.on[at - 1], without.mw[at - 1]) if at else (times.was_on, times.initial_mw)
            reach = np.fmin(reach, np.where(was_on > 0, before + times.ramp_up, times.start_limit[at]))
        reach = np.where((units.on_high[at] > 0) & ~units.last_resort, reach, without.mw[at])
        start, end = curves.clip(without.mw[at]), curves.clip(np.maximum(reach, without.mw[at]))
        parts = _SLOPE_PARTS if curves.slope.any() else 1
        price = np.stack(
            [curves.segment_prices(start + (end - start) * (part + 1) / parts) for part in range(parts)], -1
        )
        blocks = ((end - start)[..., None] / parts, price, units.bus[:, None, None], self._supplier[:, None, None])
        return tuple(np.broadcast_to(values, price.shape).ravel() for values in blocks)

    def _bid_supply(self, at: int, problem: Problem, without: Solution) -> tuple[Floats, ...]:
        """6.4.1(f)(iv): an increment can clear further, and a purchase can be given up. In real time none can move."""
        trades, blocks = self._inputs.trades, problem.blocks
        cleared, sign = without.blocks[at, trades.bids], trades.sign[trades.bids]
        mw = np.where(sign > 0, blocks.high[at, trades.bids] - cleared, cleared - blocks.low[at, trades.bids])
        return mw, blocks.price[at, trades.bids] * sign, trades.bus[trades.bids], self._bidder
