"""Tests the limits that a clearing runs against for pivotal suppliers (6.4.1(e), (f))."""

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats
from solver.engine import Engine
from solver.network.limit import Limit
from solver.network.screening import Watched
from solver.problem import Problem
from solver.solution import Solution
from workbench.market.grid import limit_name
from workbench.market.inputs import MarketInputs
from workbench.market.mitigation.record import MitigationRecord
from workbench.market.mitigation.relief import Relief
from workbench.market.ownership import suppliers
from workbench.market.pricing.prices import reference_weights
from workbench.rules.pivotal_suppliers import PivotalTest, three_pivotal_suppliers

_SLOPE_PARTS = 20  # a sloped segment enters the test as this many blocks


class MarketPower:
    def __init__(self, inputs: MarketInputs, record: MitigationRecord) -> None:
        self._inputs, self._record = inputs, record
        self._has_both = inputs.offers.has_cost & inputs.offers.has_market
        self._applies = bool(inputs.horizon.case.setting("mitigation") and self._has_both.any())
        self._supplier = suppliers(inputs.horizon, "units")
        self._bidder = suppliers(inputs.horizon, "bids")
        self._reference = reference_weights(inputs)
        self._tested: set[Watched] = set()
        self._first, self._examined = (
            -1,
            np.zeros(0, bool),
        )  # the latest problem, and its commitments that were examined
        self._reliefs: dict[Limit, Relief] = {}

    def failing_units(
        self, first: int, dispatch: Problem, run: tuple[Engine, Problem, Solution], committed: Bools
    ) -> Bools:
        """The units (T x G) that help a limit on which their supplier fails. Each limit is tested once an interval.

        It tests the limits that bind in the `run`, and those that the `committed` units were needed for. `dispatch`
        says what the units could do, and `first` is its interval.
        """
        failing = np.zeros(committed.shape, bool)
        if not self._applies:
            return failing
        relief = Relief(self._inputs, *run, self._reference[first : first + len(failing)])
        if first != self._first:
            self._first, self._examined, self._reliefs = first, np.zeros_like(failing), {}
        limits = relief.priced() | relief.relieved_by(committed & self._has_both & ~self._examined)
        self._examined |= committed
        for at, limit in sorted(each for each in limits if (first + each[0], each[1]) not in self._tested):
            # A further hour of a limit that has been tested is judged by the same clearings, if they show a need.
            need, test = self._reliefs.setdefault(limit, relief).need(at, limit), PivotalTest(0.0, np.nan, [])
            need = need if need.mw else relief.need(at, limit)
            if need.mw:
                test = self._test(first, at, need.mw, need.dfax, dispatch, need.without)
                failing[at] |= (need.dfax[dispatch.units.bus] > 0) & np.isin(self._supplier, test.failing)
            self._tested.add((first + at, limit))
            self._record.tests.append((first + at, limit_name(self._inputs.horizon, limit), test))
        return failing & self._has_both & (dispatch.units.on_high > 0)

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
