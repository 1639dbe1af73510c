"""What clearing leaves behind, as arrays: for the result tables, settlement and explanations."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.arrays import Floats, ratio
from solver.problem import Problem
from solver.solution import Solution
from workbench.case import Case
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.mitigation.record import MitigationRecord
from workbench.market.offers.book import Offers
from workbench.market.offers.composite import CompositeOffers
from workbench.market.pricing.prices import Prices, prices_of


@dataclass(frozen=True, eq=False)
class MarketOutcome:
    inputs: MarketInputs
    terms: Terms
    composite: CompositeOffers
    dispatch: Solution
    pricing: Solution
    mitigation: MitigationRecord
    failures: dict[int, str] = field(default_factory=dict)  # why each interval that fell back did
    problems: dict[str, Problem] = field(default_factory=dict)  # of each day-ahead run
    coarse_look_ahead: bool = False  # real time had choices to make, and was too large to make them exactly

    @property
    def market(self) -> str:
        return self.inputs.horizon.market

    @property
    def runs(self) -> dict[str, Solution]:
        return {"dispatch": self.dispatch, "pricing": self.pricing}

    @cached_property
    def prices(self) -> dict[str, Prices]:
        return {run: prices_of(self.inputs, self.terms, solution) for run, solution in self.runs.items()}

    @cached_property
    def offers(self) -> Offers:
        """The offer that each unit ran on in each interval, as submitted."""
        return self.inputs.offers_under(self.terms)

    def production_cost(self, run: str) -> Floats:
        """$ for each interval and unit, as offered. A relaxed commitment pays its share of the fixed costs."""
        solution, offers = self.runs[run], self.offers
        energy = offers.curves.cost(solution.mw)
        if fully_relaxed := run == "pricing" and self.inputs.rules.pricing == "full_relaxation":
            energy = solution.on * offers.curves.cost(ratio(solution.mw, solution.on))
        running = (energy + solution.on * offers.no_load) * self.inputs.horizon.hours
        starts = solution.on * self.terms.starting
        if fully_relaxed and self.market == "day_ahead":
            starts = np.maximum(np.diff(solution.on, axis=0, prepend=self.inputs.fleet.was_on[None]), 0)
        return running + starts * offers.start_up

    def net_mw(self, run: str) -> Floats:
        """Each unit's output, less any charging."""
        return self.runs[run].mw - self.inputs.charging(self.runs[run])

    def stored_mwh(self, run: str) -> Floats:
        stores, solution = self.inputs.stores, self.runs[run]
        level, levels = stores.initial_mwh, []
        # Day ahead each run has its own path. In real time both go on from the dispatch run's.
        own_path = self.market == "day_ahead" or run == "dispatch"
        starts = [] if own_path else [level, *self.stored_mwh("dispatch")]
        for index, flows in enumerate(zip(self.inputs.charging(solution), solution.mw)):
            level = stores.after(level if own_path else starts[index], *flows)
            levels.append(level)
        return np.where(self.inputs.fleet.stores, levels, np.nan)


@dataclass(frozen=True, eq=False)
class Clearing:
    case: Case
    markets: dict[str, MarketOutcome]
