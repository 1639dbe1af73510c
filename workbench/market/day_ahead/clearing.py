"""Day ahead: every hour in one mixed-integer problem, then its pricing run."""

from dataclasses import replace

import numpy as np

from solver.arrays import Bools
from solver.commitment.search import Effort
from solver.engine import Engine
from workbench import Progress
from workbench.market.day_ahead.limits import ALL, day_ahead_problem, realized_terms
from workbench.market.inputs import MarketInputs
from workbench.market.mitigation.day_ahead import DayAheadCaps, Schedule
from workbench.market.mitigation.market_power import MarketPower
from workbench.market.mitigation.record import MitigationRecord
from workbench.market.mitigation.regulation import failing_regulation
from workbench.market.offers.composite import prepare_offers
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing.run import day_ahead_pricing_problem
from workbench.market.services.tiers import has_tiers, tier_1, without_requirements


class _DayAhead:
    def __init__(self, inputs: MarketInputs, progress: Progress) -> None:
        self._inputs, self._progress, setting = inputs, progress, inputs.horizon.case.setting
        self._step = (0.0, "")
        effort = Effort(setting("mip_gap"), seconds=setting("time_limit_s"), report=self._report)
        self._engine, self._pricing = Engine(effort), Engine(effort)
        self._shown = ""

    def _begin(self, share: float, step: str) -> None:
        self._step = max(share, self._step[0]), f"Day ahead: {step}"
        self._progress(*self._step)

    def _report(self, gap: float) -> None:
        if (text := f"{self._step[1]}, gap {gap:.2%}") != self._shown:
            self._shown = text
            self._progress(self._step[0], text)

    def clear(self) -> MarketOutcome:
        """Clears, tests the limits and caps the offers, and goes round again until no limit is new."""
        inputs, record = self._inputs, MitigationRecord()
        caps = DayAheadCaps(inputs, self._commit, on_market := inputs.offers.has_market & ~inputs.elects_cost)
        market_power = MarketPower(inputs, record)
        self._begin(0.0, "committing units")
        best = self._commit(on_market, caps.regulation_capped)
        caps.regulation_capped = failing_regulation(inputs, record, ALL, best.terms, best.solution)
        while True:
            self._begin(0.4, "testing for pivotal suppliers")
            terms, tested = best.terms, best
            chosen = (best.solution.on > 0.5) & (terms.on_low < terms.on_high) & terms.on_market
            failing = market_power.failing_units(0, best.problem, (self._engine, best.problem, best.solution), chosen)
            self._begin(0.6, "committing on the mitigated offers")
            if (best := caps.applied(best, failing)) is not tested:
                continue
            self._begin(0.9, "the pricing run")
            terms = replace(terms, regulation_capped=caps.regulation_capped)
            offers = prepare_offers(inputs, ALL, terms, best.solution.on)
            problem = day_ahead_pricing_problem(inputs, best.problem, terms, offers, best.solution)
            pricing = self._pricing.solve(problem, likely=best.solution.binding)
            failing = market_power.failing_units(
                0, best.problem, (self._pricing, problem, pricing), np.zeros_like(chosen)
            )
            if (best := caps.applied(best, failing)) is tested:
                caps.note(record, best)
                problems = {"dispatch": best.problem, "pricing": problem}
                return MarketOutcome(inputs, terms, offers, best.solution, pricing, record, problems=problems)

    def _commit(self, on_market: Bools, regulation_capped: Bools) -> Schedule:
        inputs = self._inputs
        problem, terms = day_ahead_problem(inputs, on_market, regulation_capped)
        if has_tiers(inputs, problem) and (problem.reserves.offer * inputs.reserves.has_tier_1).any():
            terms = replace(terms, tier_1=tier_1(inputs, problem, self._engine.solve(without_requirements(problem))))
            problem = replace(problem, reserves=replace(problem.reserves, free=terms.tier_1))
        solution = self._engine.solve(problem)
        return Schedule(problem, solution, realized_terms(inputs, terms, solution))


def clear_day_ahead(inputs: MarketInputs, progress: Progress) -> MarketOutcome:
    return _DayAhead(inputs, progress).clear()
