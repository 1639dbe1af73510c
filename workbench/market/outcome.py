"""What clearing leaves behind, as arrays: for the result tables, settlement and explanations."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.arrays import Floats, ratio
from solver.solution import Solution
from workbench.case import Case
from workbench.market.composite_offers import CompositeOffers
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.market_power import MitigationRecord
from workbench.market.offer_book import Offers
from workbench.market.prices import Prices, prices_of
from workbench.results import Notice

RUNS = ("dispatch", "pricing")


@dataclass(frozen=True, eq=False)
class MarketOutcome:
    inputs: MarketInputs
    terms: Terms
    composite: CompositeOffers
    dispatch: Solution
    pricing: Solution
    mitigation: MitigationRecord
    notices: list[Notice] = field(default_factory=list)

    @property
    def market(self) -> str:
        return self.inputs.horizon.market

    @property
    def runs(self) -> dict[str, Solution]:
        return {"dispatch": self.dispatch, "pricing": self.pricing}

    @cached_property
    def prices(self) -> dict[str, Prices]:
        return {run: prices_of(self.inputs, solution) for run, solution in self.runs.items()}

    @cached_property
    def offers(self) -> Offers:
        """The offer that each unit ran on in each interval, as submitted."""
        return self.inputs.offers.in_force(self.terms.on_market)

    def production_cost(self, run: str) -> Floats:
        """$ for each interval and unit, as offered. A relaxed commitment pays its share of the fixed costs."""
        solution, offers = self.runs[run], self.offers
        energy = offers.curves.cost(solution.mw)
        if run == "pricing" and self.inputs.rules.pricing == "full_relaxation":
            energy = solution.on * offers.curves.cost(ratio(solution.mw, solution.on))
        running = (energy + solution.on * offers.no_load) * self.inputs.horizon.hours
        return running + np.where(self.terms.starting, solution.on * offers.start_up, 0.0)


@dataclass(frozen=True, eq=False)
class Clearing:
    case: Case
    markets: dict[str, MarketOutcome]
