"""Intervals whose commitments are decided together: the day-ahead horizon, or what real time looks ahead over."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats
from solver.problem import Chronology
from workbench.market.fleet import Status
from workbench.market.horizon import Intervals
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.states import UnitStates
from workbench.rules.amortization import whole_intervals


@dataclass(frozen=True, eq=False)
class Window:
    inputs: MarketInputs
    intervals: Intervals  # one for each period
    minutes: int  # in a period
    state: UnitStates  # before the first
    start_level: Floats  # T x G: the most output in the period of a start

    def _ramps(self) -> tuple[Floats, Floats]:
        return self.minutes * self.inputs.fleet.ramp_down_rate, self.minutes * self.inputs.fleet.ramp_rate

    def _unfinished(self, needed_min: Floats) -> Bools:
        """The periods until each unit has been in its first state for that long."""
        return np.arange(len(self.start_level))[:, None] < whole_intervals(
            needed_min - self.state.minutes, self.minutes
        )

    def commitment_bounds(self, stuck: Bools | bool = False) -> tuple[Bools, Bools]:
        """A minimum time that began earlier holds until it is over, or the case forces a change.

        A unit also keeps its first state wherever it is `stuck`.
        """
        fleet, was_on = self.inputs.fleet, self.state.on
        must_run, cannot_run = fleet.must_run[self.intervals], fleet.status[self.intervals] >= Status.OFFLINE
        held = self._unfinished(np.where(was_on, fleet.min_run_min, fleet.min_down_min)) | stuck
        held &= ~np.logical_or.accumulate(np.where(was_on, cannot_run, must_run))
        return must_run | (held & was_on), ~(cannot_run | (held & ~was_on))

    def terms(self, on_low: Bools, on_high: Bools, on_market: Bools, regulation_capped: Bools) -> Terms:
        """The terms before the commitment is known. Starts and ramps are left to the chronology."""
        inputs, fleet, status = self.inputs, self.inputs.fleet, self.inputs.fleet.status[self.intervals]
        floor, ceiling = self._reachable_limits(on_high)
        offers, none = inputs.offers.in_force(on_market, self.intervals), np.zeros(floor.shape)
        # A unit that can idle at 0 MW for nothing loses nothing by being on, and can then price the next MW.
        idles = (floor <= 0) & (ceiling >= 0) & (offers.no_load <= 0) & (offers.start_ups.max(axis=-1) == 0)
        costless = idles.all(axis=0) & (on_high[1:] >= on_high[:-1]).all(axis=0) & (fleet.most_starts > 0)
        return Terms(
            status,
            on_market,
            on_low=1.0 * np.where(costless, on_high, on_low),
            on_high=1.0 * on_high,
            floor=floor,
            ceiling=ceiling,
            charge_floor=none,
            charge_ceiling=inputs.stores.most_bought[self.intervals],
            stored_mwh=none + self.state.stored,
            resting=~self.state.on & self._unfinished(fleet.min_down_min),
            starting=none > 0,
            start_kind=none.astype(int),
            start_share=none,
            regulation_capped=regulation_capped,
            tier_1=none,
            idles=costless & (status == Status.ECONOMIC),
        )

    def _reachable_limits(self, on_high: Bools) -> tuple[Floats, Floats]:
        """The limits, widened wherever a running unit's ramp could not keep it within them."""
        fleet, (down, up) = self.inputs.fleet, self._ramps()
        floor, ceiling, hard_max = (
            np.array(mw[self.intervals]) for mw in (fleet.eco_min, fleet.eco_max, fleet.hard_max)
        )
        lowest, highest = (
            np.where(np.isnan(self.state.mw) | fleet.stores, blank, self.state.mw) for blank in (-np.inf, np.inf)
        )
        for at, was_on in enumerate(np.vstack([self.state.on, on_high[:-1]])):
            lowest = np.minimum(np.where(was_on, lowest - down, -np.inf), hard_max[at])
            highest = np.where(was_on, highest + up, self.start_level[at])
            floor[at], ceiling[at] = np.minimum(floor[at], highest), np.maximum(ceiling[at], lowest)
            lowest, highest = np.maximum(lowest, floor[at]), np.minimum(highest, ceiling[at])
        return floor, ceiling

    def chronology(self, terms: Terms, start_share: Floats | float = 1.0) -> Chronology:
        """With no limit on the level that a unit stops from. `start_share` is how much of each start's cost counts."""
        fleet, state, shape, (down, up) = self.inputs.fleet, self.state, terms.floor.shape, self._ramps()
        costs = self.inputs.offers.in_force(terms.on_market, self.intervals).start_ups * 60 / self.minutes
        hot, intermediate, cold = (np.broadcast_to(costs[..., kind] * start_share, shape) for kind in range(3))
        day = self.inputs.horizon.day[self.intervals]
        return Chronology(
            was_on=1.0 * state.on,
            initial_mw=state.mw,
            decided=np.any(terms.on_low < terms.on_high, axis=0),
            ramped=np.ones(shape[1], bool),
            ramp_up=up,
            ramp_down=down,
            start_floor=fleet.eco_min[self.intervals],
            start_limit=self.start_level,
            stop_limit=np.full(shape, np.inf),
            min_up=whole_intervals(fleet.min_run_min, self.minutes),
            min_down=whole_intervals(fleet.min_down_min, self.minutes),
            start_cost=cold,
            saving=np.stack([intermediate - hot, cold - intermediate]),
            saving_within=fleet.cooled_after_min / self.minutes,
            off_for=state.minutes / self.minutes,
            day=day,
            most_starts=fleet.most_starts - state.starts_today * (day == day[0])[:, None],
            descends=False,
        )
