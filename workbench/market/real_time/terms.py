"""What each unit may do in a real-time interval, given its past and its day-ahead schedule."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.solution import Solution
from workbench.market.fleet import Status
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.outcome import MarketOutcome
from workbench.rules.amortization import amortization_min
from workbench.rules.thresholds import exceeds, reaches


@dataclass(frozen=True)
class UnitStates:
    """Each unit at the end of an interval."""

    on: Bools
    minutes: Floats  # in that state
    mw: Floats  # NaN if not known
    start_kind: Ints  # of the start that it is running on, or would have now
    starts_today: Ints
    stored: Floats  # MWh

    @classmethod
    def initial(cls, inputs: MarketInputs) -> Self:
        fleet = inputs.fleet
        kind = np.where(fleet.was_on, 0, fleet.start_kind(fleet.minutes_before))
        return cls(
            fleet.was_on, fleet.minutes_before, fleet.initial_mw, kind, np.zeros_like(kind), inputs.stores.initial_mwh
        )

    def after(self, inputs: MarketInputs, index: int, dispatch: Solution) -> Self:
        horizon, fleet, on = inputs.horizon, inputs.fleet, dispatch.on[0] > 0.5
        minutes = np.where(on == self.on, self.minutes, 0) + horizon.minutes
        same_day = horizon.day[min(index + 1, horizon.count - 1)] == horizon.day[index]
        return type(self)(
            on,
            minutes,
            dispatch.mw[0],
            np.where(on, self.start_kind, fleet.start_kind(minutes)),
            (self.starts_today + (on & ~self.on)) * same_day,
            inputs.stores.after(self.stored, inputs.charging(dispatch)[0], dispatch.mw[0]),
        )


class DayAheadSchedule:
    """The day-ahead commitments by real-time interval (T x G). Without that market, nothing is scheduled."""

    def __init__(self, inputs: MarketInputs, day_ahead: MarketOutcome | None) -> None:
        horizon, shape = inputs.horizon, inputs.fleet.status.shape
        self.exists = day_ahead is not None
        self.on, self.on_cost, self.mw = np.zeros(shape, bool), np.zeros(shape, bool), np.zeros(shape)
        if day_ahead is not None:
            self.on, self.mw = (
                horizon.from_hourly(day_ahead.dispatch.on > 0.5),
                horizon.from_hourly(day_ahead.dispatch.mw),
            )
            self.on_cost = horizon.from_hourly(~day_ahead.terms.on_market) & inputs.offers.has_market
        self.begins = self.on & ~np.vstack([np.zeros(shape[1], bool), self.on[:-1]])
        index = np.arange(horizon.count)[:, None]
        next_on = np.minimum.accumulate(np.where(self.on, index, np.inf)[::-1])[::-1]
        self.minutes_until = (next_on - index) * horizon.minutes
        self.starts_to_come = np.zeros(shape, int)
        for day in np.unique(horizon.day):
            self.starts_to_come[horizon.day == day] = np.cumsum(self.begins[horizon.day == day][::-1], axis=0)[::-1]


def real_time_terms(
    inputs: MarketInputs,
    index: int,
    state: UnitStates,
    plan: DayAheadSchedule,
    on_market: Bools,
    regulation_capped: Bools,
) -> Terms:
    now = slice(index, index + 1)
    on_low, on_high = _commitment_bounds(inputs, now, state, plan)
    floor, ceiling = _output_limits(inputs, now, state, plan)
    inside_minimum_run = ~state.on | ~reaches(state.minutes, amortization_min(inputs.fleet.min_run_min))
    terms = Terms(
        inputs.fleet.status[now],
        on_market,
        on_low,
        on_high,
        floor,
        ceiling,
        starting=~state.on[None],
        start_kind=state.start_kind[None],
        start_share=(inside_minimum_run * inputs.start_share)[None],
        regulation_capped=regulation_capped,
    )
    # A unit that can idle at 0 MW for nothing loses nothing by being on, and can then price the next MW.
    offers = inputs.offers_under(terms, now)
    costless = (floor <= 0) & (ceiling >= 0) & (offers.no_load <= 0) & (offers.start_up * terms.starting == 0)
    return replace(terms, on_low=np.where(costless, on_high, on_low))


def _commitment_bounds(
    inputs: MarketInputs, now: slice, state: UnitStates, plan: DayAheadSchedule
) -> tuple[Floats, Floats]:
    fleet, status = inputs.fleet, inputs.fleet.status[now]
    must_run = (status == Status.COMMITTED) | (status == Status.SELF_SCHEDULED)
    rested = reaches(state.minutes, fleet.min_down_min)
    scheduled = plan.on[now] & (state.on | rested)
    # It stays on if a stop now would leave it no time to rest before its next day-ahead commitment.
    must_stay = ~reaches(state.minutes, fleet.min_run_min) | ~reaches(plan.minutes_until[now], fleet.min_down_min)
    can_start = rested & ~exceeds(fleet.lead_min, inputs.rules.real_time_lead_min)
    can_start = can_start & (state.starts_today + plan.starts_to_come[now] < fleet.most_starts)
    economic = status == Status.ECONOMIC
    return (
        1.0 * (must_run | (economic & (scheduled | (state.on & must_stay)))),
        1.0 * (must_run | (economic & (scheduled | state.on | can_start))),
    )


def _output_limits(
    inputs: MarketInputs, now: slice, state: UnitStates, plan: DayAheadSchedule
) -> tuple[Floats, Floats]:
    """A unit outside its limits moves toward them. One that starts reaches eco_min plus an interval's ramp."""
    fleet, horizon = inputs.fleet, inputs.horizon
    eco_min, eco_max = fleet.eco_min[now], fleet.eco_max[now]
    if fleet.stores.any():
        # Five minutes cannot weigh the rest of the day, so storage keeps to its day-ahead plan if it has one.
        most = np.minimum(np.minimum(eco_max, plan.mw[now]) if plan.exists else eco_max, state.stored / horizon.hours)
        eco_max = np.where(fleet.stores, np.maximum(most, 0), eco_max)
        eco_min = np.where(fleet.stores & plan.exists, eco_max, np.minimum(eco_min, eco_max))
    origin = np.where(state.on, np.nan_to_num(state.mw), eco_min)
    up, down = (
        np.where(np.isnan(state.mw), np.inf, rate * horizon.minutes) for rate in (fleet.ramp_rate, fleet.ramp_down_rate)
    )
    return np.clip(eco_min, origin - down, origin + up), np.clip(eco_max, origin - down, origin + up)
