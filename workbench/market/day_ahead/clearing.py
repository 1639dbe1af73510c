"""Day ahead: every hour in one mixed-integer problem, then its pricing run."""

import numpy as np

from solver.arrays import Bools
from solver.commitment.search import Effort
from solver.engine import Engine
from workbench import Progress
from workbench.market.day_ahead.limits import ALL, day_ahead_problem, realized_terms
from workbench.market.inputs import MarketInputs
from workbench.market.mitigation.day_ahead import Schedule, mitigated
from workbench.market.mitigation.market_power import MarketPower
from workbench.market.mitigation.record import MitigationRecord
from workbench.market.offers.composite import prepare_offers
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing.run import day_ahead_pricing_problem


class _DayAhead:
    def __init__(self, inputs: MarketInputs, progress: Progress) -> None:
        self._inputs, self._progress, setting = inputs, progress, inputs.horizon.case.setting
        self._step = (0.0, "")
        effort = Effort(setting("mip_gap"), seconds=setting("time_limit_s"), report=self._report)
        self._engine, self._record = Engine(effort), MitigationRecord()
        self._shown = ""

    def _begin(self, share: float, step: str) -> None:
        self._step = share, f"Day ahead: {step}"
        self._progress(*self._step)

    def _report(self, gap: float) -> None:
        if (text := f"{self._step[1]}, gap {gap:.2%}") != self._shown:
            self._shown = text
            self._progress(self._step[0], text)

    def clear(self) -> MarketOutcome:
        inputs = self._inputs
        on_market = inputs.offers.has_market & ~(inputs.offers.has_cost & np.logical_or.accumulate(inputs.elects_cost))
        self._begin(0.0, "committing units")
        best = self._mitigated(self._commit(on_market, np.zeros(on_market.shape, bool)))
        self._begin(0.9, "the pricing run")
        offers = prepare_offers(inputs, ALL, best.terms, best.solution.on)
        problem = day_ahead_pricing_problem(inputs, best.problem, best.terms, offers, best.solution)
        pricing = self._engine.solve(problem)
        problems = {"dispatch": best.problem, "pricing": problem}
        return MarketOutcome(inputs, best.terms, offers, best.solution, pricing, self._record, problems=problems)

    def _commit(self, on_market: Bools, regulation_capped: Bools) -> Schedule:
        problem, terms = day_ahead_problem(self._inputs, on_market, regulation_capped)
        solution = self._engine.solve(problem)
        return Schedule(problem, solution, realized_terms(self._inputs, terms, solution))

    def _mitigated(self, first: Schedule) -> Schedule:
        """A unit fails if its supplier does in any hour in which it could run on its market schedule."""
        inputs, terms = self._inputs, first.terms
        self._begin(0.4, "testing for pivotal suppliers")
        market_power = MarketPower(inputs, self._engine, self._record)
        capped = market_power.failing_regulation(0, first.problem, first.solution)
        failing = market_power.failing_units(0, first.problem, first.solution) & (terms.on_high > 0) & terms.on_market
        self._begin(0.6, "committing on the mitigated offers")
        best, choices = mitigated(inputs, first, failing.any(axis=0) & inputs.offers.has_cost, capped, self._commit)
        self._record.choices += choices
        return best


def clear_day_ahead(inputs: MarketInputs, progress: Progress) -> MarketOutcome:
    return _DayAhead(inputs, progress).clear()
