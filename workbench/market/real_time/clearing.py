"""Real time: five-minute intervals one after another, each from the last one's dispatch, on the look-ahead's plan."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.commitment.search import Effort
from solver.engine import Engine
from solver.problem import Problem
from solver.solution import Solution, SolverError
from workbench import Progress
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.mitigation.market_power import MarketPower
from workbench.market.mitigation.real_time import RealTimeSchedules
from workbench.market.mitigation.record import MitigationRecord
from workbench.market.offers.composite import CompositeOffers, prepare_offers
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing.run import changes_nothing, pricing_problem
from workbench.market.real_time.look_ahead import LookAhead
from workbench.market.real_time.terms import DayAheadSchedule, real_time_terms
from workbench.market.states import UnitStates

_LARGE_GAP = 0.001
_SHORT_MW = 1e-4


class _Interval(NamedTuple):
    terms: Terms
    offers: CompositeOffers
    dispatch: Solution
    pricing: Solution


class _RealTime:
    def __init__(self, inputs: MarketInputs, day_ahead: MarketOutcome | None) -> None:
        self._inputs, self._record = inputs, MitigationRecord()
        self._plan, self._state = DayAheadSchedule(inputs, day_ahead), UnitStates.initial(inputs)
        self._schedules = RealTimeSchedules(inputs, self._record)
        self._regulation_capped = np.zeros((1, len(inputs.fleet.names)), bool)
        self._last_on_market, setting = self._schedules.on_market, inputs.horizon.case.setting
        self._effort = Effort(setting("mip_gap"), _LARGE_GAP, setting("time_limit_s"))
        self._look_ahead = LookAhead(inputs, day_ahead.dispatch if day_ahead else None, self._plan, self._effort)
        self._start_engines()

    def _start_engines(self) -> None:
        repeated = self._inputs.horizon.count > 2
        self._dispatching, self._pricing, testing = (Engine(self._effort, repeated) for _ in range(3))
        self._market_power = MarketPower(self._inputs, testing, self._record)

    def clear(self, progress: Progress) -> MarketOutcome:
        count, cleared, failures = self._inputs.horizon.count, list[_Interval](), {}
        for index in range(count):
            progress(index / count, f"Real time: interval {index + 1} of {count}")
            try:
                cleared.append(self._clear_interval(index))
            except SolverError as error:
                if not cleared:
                    raise
                # 2.5(e): the latest good solution stands in.
                last = cleared[-1]
                cleared.append(last._replace(terms=last.terms.without_starts()))
                failures[index] = str(error) or "The time limit was reached."
                self._start_engines()
            self._state = self._state.after(self._inputs, index, cleared[-1].dispatch)
        terms, offers, dispatch, pricing = map(list, zip(*cleared))
        own, ahead = Solution.joined(dispatch), self._look_ahead
        dispatched = replace(
            own,
            gap=max(own.gap, ahead.gap),
            proven=own.proven and not ahead.gap,
            timed_out=own.timed_out or ahead.timed_out,
        )
        joined = (
            Terms.joined(terms),
            CompositeOffers.joined(offers),
            dispatched,
            Solution.joined(pricing),
        )
        return MarketOutcome(
            self._inputs, *joined, self._record, failures=failures, coarse_look_ahead=self._look_ahead.simplified
        )

    def _clear_interval(self, index: int) -> _Interval:
        inputs, state, plan, ahead = self._inputs, self._state, self._plan, self._look_ahead
        now = slice(index, index + 1)
        self._schedules.begin(index, state.on)
        self._schedules.carry_over(plan.begins[index], plan.on_cost[index])
        new_hour = index == 0 or inputs.horizon.hour[index] != inputs.horizon.hour[index - 1]
        self._regulation_capped = self._regulation_capped & (not new_hour)
        # A unit that is off is capped afresh in each interval, and most likely as in the last.
        expected = np.where(state.on, self._schedules.on_market, self._schedules.on_market & self._last_on_market)
        ahead.begin(index, state, expected, self._regulation_capped)
        terms, problem, dispatch = self._dispatch(index)
        if ahead.could_do_better(index, terms, problem, dispatch):
            ahead.look(index, state, expected, self._regulation_capped)
            terms, problem, dispatch = self._dispatch(index)

        failing = self._market_power.failing_units(index, problem, dispatch)[0] & (terms.on_high[0] > 0)
        changed = self._schedules.cap(index, failing, state, plan.on[index])
        if new_hour:
            self._regulation_capped = self._market_power.failing_regulation(index, problem, dispatch)
            changed |= inputs.regulation.is_lowered(now, self._regulation_capped)
            terms = replace(terms, regulation_capped=self._regulation_capped)
        self._last_on_market = self._schedules.on_market
        if ahead.assumed_other_offers(self._last_on_market):
            ahead.look(index, state, self._last_on_market, self._regulation_capped)
            changed = True
        if changed:
            terms, problem, dispatch = self._dispatch(index)
        ahead.end(index, dispatch)

        offers = prepare_offers(inputs, now, terms, dispatch.on)
        repriced = pricing_problem(inputs, now, problem, terms, offers, dispatch)
        if changes_nothing(problem, repriced, dispatch):
            return _Interval(terms, offers, dispatch, dispatch)
        return _Interval(terms, offers, dispatch, self._pricing.solve(repriced, likely=dispatch.binding))

    def _dispatch(self, index: int) -> tuple[Terms, Problem, Solution]:
        """The terms and the problem leave open every commitment that could change. The solution follows the plan."""
        state, ahead, schedules = self._state, self._look_ahead, (self._schedules.on_market, self._regulation_capped)
        terms = real_time_terms(self._inputs, index, state, self._plan, ahead.calls, *schedules)
        problem = self._inputs.dispatch_problem(slice(index, index + 1), terms)

        def solved(on_low: Floats, on_high: Floats) -> Solution:
            return self._dispatching.solve(
                replace(problem, units=replace(problem.units, on_low=on_low, on_high=on_high))
            )

        on_low, on_high = ahead.commitments(index, state, terms)
        dispatch = solved(on_low, on_high)
        if (
            (on_high < terms.on_high).any()
            and _falls_short(problem, dispatch)
            and not ahead.chose_shortage(index, terms)
        ):
            dispatch = solved(on_low, terms.on_high)  # a look-ahead would have seen this coming, and called in time
        return terms, problem, dispatch


def _falls_short(problem: Problem, dispatch: Solution) -> bool:
    short = dispatch.unserved, problem.reserves.required - dispatch.cleared
    overloads = [each.flow - each.limit_mw for each in dispatch.binding]
    return any(np.max(mw, initial=0) > _SHORT_MW for mw in (*short, overloads))


def clear_real_time(inputs: MarketInputs, day_ahead: MarketOutcome | None, progress: Progress) -> MarketOutcome:
    return _RealTime(inputs, day_ahead).clear(progress)
