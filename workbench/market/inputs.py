"""Everything that one market needs from the case, and the dispatch run's problem made from it."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.network import Network
from solver.problem import Blocks, Problem, Reserves, Units
from workbench.market.fleet import Fleet, Status
from workbench.market.grid import bus_loads, ratings
from workbench.market.horizon import Horizon
from workbench.market.offer_book import OfferBook
from workbench.market.requirements import build_requirements
from workbench.market.verification import Verification
from workbench.rules.amortization import amortization_min
from workbench.rules.reserve_capability import offline_capability


class ByInterval:
    """For dataclasses whose fields all have a time axis first."""

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        own: Any = cls
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(own)))

    def __getitem__(self, intervals: slice) -> Self:
        own: Any = self
        return type(self)(*(getattr(self, field.name)[intervals] for field in fields(own)))


@dataclass(frozen=True, eq=False)
class Terms(ByInterval):
    """The terms on which each unit takes part in each interval, once its history is known. T x G."""

    status: Ints
    on_market: Bools  # else it is on its cost schedule
    on_low: Floats  # bounds of the commitment
    on_high: Floats
    floor: Floats  # eco_min, or more where it cannot ramp down that far
    ceiling: Floats  # eco_max, or less where it cannot ramp up that far
    starting: Bools  # it is off, so that being on means a start
    start_share: Floats  # of the start-up cost, per hour, in its composite offer: 0 after the minimum run time


class MarketInputs:
    def __init__(self, horizon: Horizon, network: Network, load_scale: float) -> None:
        self.horizon, self.rules, self.network, self.load_scale = horizon, horizon.rules, network, load_scale
        self.fleet = Fleet(horizon)
        self.offers = OfferBook(horizon)
        self.verification = Verification(horizon, self.fleet, self.offers)
        self.requirements = build_requirements(horizon)
        self.load = bus_loads(horizon, load_scale)
        self.limits, self.emergency_limits = ratings(horizon)
        # Of a start-up cost, per hour, in a composite offer: 2.4(b)(i), and for one hour day ahead, 2.4A(b)(i).
        spread_over = amortization_min(self.fleet.min_run_min)
        self.start_share = 60 / spread_over if horizon.market == "real_time" else np.ones_like(spread_over)
        self._reserve_limit = horizon.series("units", "reserve_limit_mw", blank=np.inf)
        self._reserve_offer = horizon.series("units", "reserve_offer")
        self._ever_economic = (self.fleet.status == Status.ECONOMIC).any(axis=0)

    def dispatch_problem(self, intervals: slice, terms: Terms) -> Problem:
        """Least cost on the offers as submitted. A start is weighed as spread over the minimum run time."""
        offers = self.offers.in_force(terms.on_market, intervals)
        units = Units(
            self.fleet.bus,
            eco_min=terms.floor,
            eco_max=np.maximum(self.fleet.eco_max[intervals], terms.ceiling),
            ceiling=terms.ceiling,
            curves=offers.curves,
            on_cost=offers.no_load + offers.start_up * terms.start_share * terms.starting,
            on_low=terms.on_low,
            on_high=terms.on_high,
            may_vary=self._ever_economic | (terms.on_low < terms.on_high),
            last_resort=self.fleet.emergency,
        )
        none = np.zeros((len(terms.status), 0))
        return Problem(
            self.network,
            self.load[intervals],
            self.limits[intervals],
            self.emergency_limits[intervals],
            units,
            self._reserves(intervals, terms),
            Blocks(np.zeros(0, int), np.zeros(0, int), none, none, none),
            self.rules.transmission_penalty,
            self.rules.unserved_energy_penalty,
        )

    def _reserves(self, intervals: slice, terms: Terms) -> Reserves:
        fleet, rules, wanted = self.fleet, self.rules, self.requirements
        limit = np.where(fleet.emergency | (terms.status == Status.UNAVAILABLE), 0, self._reserve_limit[intervals])
        times = (rules.primary_response_min, rules.secondary_response_min)
        eco_min, eco_max = fleet.eco_min[intervals], fleet.eco_max[intervals]
        online = [np.minimum(minutes * fleet.ramp_rate if minutes else 0, limit) for minutes in times]
        offline = [
            np.minimum(offline_capability(minutes, fleet.stated_lead_min, fleet.ramp_rate, eco_min, eco_max), limit)
            for minutes in times
        ]
        none = np.zeros_like(limit)
        return Reserves(
            online_ten=online[0],
            online_thirty=online[1],
            offline_ten=offline[0],
            offline_thirty=offline[1],
            offer=self._reserve_offer[intervals],
            regulation=none,
            regulation_offer=none,
            regulation_worth=none,
            barred_from_secondary=none > 0,
            service=wanted.service,
            members=wanted.members,
            required=wanted.mw[intervals],
            extension=wanted.extension[intervals],
            penalty=wanted.penalty[intervals] * (wanted.mw[intervals] > 0),
            extension_penalty=wanted.extension_penalty[intervals],
        )
