"""Everything that one market needs from the case, and the dispatch run's problem made from it."""

from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.problem import Blocks, Problem, Reserves, Units
from solver.solution import Solution
from workbench.market.fleet import Fleet, Status
from workbench.market.grid import bus_loads, ratings
from workbench.market.horizon import Horizon, Intervals
from workbench.market.offers.book import OfferBook, Offers
from workbench.market.offers.verification import Verification
from workbench.market.services.regulation import RegulationOffers
from workbench.market.services.requirements import build_requirements
from workbench.market.storage import Stores
from workbench.market.trades import Trades
from workbench.rules.amortization import amortization_min
from workbench.rules.reserve_capability import offline_capability

if TYPE_CHECKING:  # it loads SciPy, which the window does without
    from solver.network.factors import Network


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
    charge_floor: Floats  # the same for a store's charging
    charge_ceiling: Floats
    stored_mwh: Floats  # before the interval. Of several that are solved together, only the first's counts
    resting: Bools  # off, it would be inside its minimum down time
    starting: Bools  # it is off, so that being on means a start
    start_kind: Ints  # hot, intermediate or cold: of the start that it is running on, or would have
    start_share: Floats  # of the start-up cost, per hour, in its composite offer: 0 after the minimum run time
    regulation_capped: Bools

    def without_starts(self) -> Self:
        return replace(self, starting=np.zeros_like(self.starting))


class MarketInputs:
    def __init__(self, horizon: Horizon, network: "Network", load_scale: float, day_ahead: Solution | None) -> None:
        self.horizon, self.rules, self.network, self.load_scale = horizon, horizon.rules, network, load_scale
        self.fleet = Fleet(horizon)
        self.offers = OfferBook(horizon)
        self.verification = Verification(horizon, self.fleet, self.offers)
        self.requirements = build_requirements(horizon)
        self.regulation = RegulationOffers(horizon)
        self.stores = Stores(horizon, self.fleet, day_ahead)
        self.trades = Trades(horizon, day_ahead.blocks if day_ahead else None)
        self.elects_cost = horizon.series("units", "elects_cost").astype(bool)
        self.load = bus_loads(horizon, load_scale)
        self.limits, self.emergency_limits = ratings(horizon)
        # Of a start-up cost, per hour, in a composite offer: 2.4(b)(i), and for one hour day ahead, 2.4A(b)(i).
        spread_over = amortization_min(self.fleet.min_run_min)
        self.start_share = 60 / spread_over if horizon.market == "real_time" else np.ones_like(spread_over)
        self._reserve_limit = horizon.series("units", "reserve_limit_mw", blank=np.inf)
        self._reserve_offer = horizon.series("units", "reserve_offer")
        self._ever_economic = (self.fleet.status == Status.ECONOMIC).any(axis=0)

    def offers_under(self, terms: Terms, intervals: Intervals = slice(None)) -> Offers:
        """The offer that each unit runs on, with the start-up cost that applies."""
        return self.offers.in_force(terms.on_market, intervals).starting(terms.start_kind)

    def charging(self, solution: Solution) -> Floats:
        """The MW that each unit draws to charge."""
        return self.stores.charging(solution.blocks)

    def dispatch_problem(self, intervals: Intervals, terms: Terms, minutes: int | None = None) -> Problem:
        """Least cost on the offers as submitted. A start is weighed as spread over the minimum run time.

        With `minutes`, each interval stands for a period of that length.
        """
        offers = self.offers_under(terms, intervals)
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
        blocks = Blocks.joined(
            [
                self.trades.during(intervals),
                self.stores.charging_blocks(intervals, terms.charge_floor, terms.charge_ceiling),
            ]
        )
        return Problem(
            self.network,
            self.load[intervals],
            self.limits[intervals],
            self.emergency_limits[intervals],
            units,
            self._reserves(intervals, terms),
            blocks,
            self.rules.transmission_penalty,
            self.rules.unserved_energy_penalty,
            storage=self.stores.for_solver(intervals, minutes or self.horizon.minutes, terms.stored_mwh[0], blocks),
        )

    def _reserves(self, intervals: Intervals, terms: Terms) -> Reserves:
        fleet, rules, wanted = self.fleet, self.rules, self.requirements
        limit = np.where(fleet.emergency | (terms.status == Status.UNAVAILABLE), 0, self._reserve_limit[intervals])
        times = (rules.primary_response_min, rules.secondary_response_min)
        eco_min, eco_max = fleet.eco_min[intervals], fleet.eco_max[intervals]
        online = [np.minimum(minutes * fleet.ramp_rate if minutes else 0, limit) for minutes in times]
        offline = [
            np.minimum(offline_capability(minutes, fleet.stated_lead_min, fleet.ramp_rate, eco_min, eco_max), limit)
            * ~terms.resting
            for minutes in times
        ]
        shares_ramp = self.horizon.market == "day_ahead" and self.horizon.case.setting("reserve_shares_ramp")
        online = [limit, limit] if shares_ramp else online
        return Reserves(
            online_ten=online[0],
            online_thirty=online[1],
            offline_ten=offline[0],
            offline_thirty=offline[1],
            offer=self._reserve_offer[intervals],
            regulation=self.regulation.mw[intervals]
            * (~fleet.emergency & (terms.floor >= eco_min) & (terms.ceiling <= eco_max)),
            regulation_offer=np.add(*self.regulation.offers(intervals, terms.regulation_capped)),
            regulation_worth=self.regulation.worth[intervals],
            regulation_floor=np.minimum(eco_min, terms.floor),
            barred_from_secondary=np.zeros(limit.shape, bool),
            share_ramp=shares_ramp,
            service=wanted.service,
            members=wanted.members,
            required=wanted.mw[intervals],
            extension=wanted.extension[intervals],
            penalty=wanted.penalty[intervals] * (wanted.mw[intervals] > 0),
            extension_penalty=wanted.extension_penalty[intervals],
        )
