"""Real time: five-minute intervals one after another, each from the last one's dispatch."""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Bools, Floats
from solver.commitment import Effort
from solver.engine import Engine
from solver.solution import Solution
from workbench import Progress
from workbench.market.composite_offers import CompositeOffers, prepare_offers
from workbench.market.fleet import Status
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.market_power import MarketPower, MitigationRecord
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing_run import pricing_problem
from workbench.market.real_time_mitigation import RealTimeSchedules
from workbench.rules.amortization import amortization_min
from workbench.rules.thresholds import exceeds, reaches

_LARGE_GAP = 0.001


@dataclass(frozen=True)
class _State:
    """Each unit at the end of an interval."""

    on: Bools
    minutes: Floats  # in that state
    mw: Floats  # NaN if not known


def clear_real_time(inputs: MarketInputs, progress: Progress) -> MarketOutcome:
    horizon, fleet = inputs.horizon, inputs.fleet
    effort = Effort(horizon.case.setting("mip_gap"), _LARGE_GAP, horizon.case.setting("time_limit_s"))
    dispatch_engine, pricing_engine, test_engine = (Engine(effort, repeated=horizon.count > 2) for _ in range(3))
    record = MitigationRecord()
    market_power, schedules = MarketPower(inputs, test_engine, record), RealTimeSchedules(inputs, record)
    state = _State(fleet.was_on, fleet.minutes_before, fleet.initial_mw)
    steps = []
    for index in range(horizon.count):
        progress(index / horizon.count, f"Real time, interval {index + 1} of {horizon.count}")
        now = slice(index, index + 1)
        schedules.begin(index, state.on)
        terms = _terms(inputs, now, state, schedules.on_market)
        problem = inputs.dispatch_problem(now, terms)
        dispatch = dispatch_engine.solve(problem)
        failing = market_power.failing_units(index, problem, dispatch)[0] & (terms.on_high[0] > 0)
        if schedules.cap(index, failing, state.on, state.minutes, np.zeros_like(failing)):
            terms = _terms(inputs, now, state, schedules.on_market)
            problem = inputs.dispatch_problem(now, terms)
            dispatch = dispatch_engine.solve(problem)
        offers = prepare_offers(inputs, now, terms, dispatch.on)
        repriced = pricing_problem(inputs, now, problem, terms, offers, (dispatch.on, dispatch.mw, dispatch.regulation))
        pricing = pricing_engine.solve(repriced)
        steps.append((terms, offers, dispatch, pricing))
        on = dispatch.on[0] > 0.5
        state = _State(on, np.where(on == state.on, state.minutes, 0) + horizon.minutes, dispatch.mw[0])
    all_terms, all_offers, dispatches, pricings = map(list, zip(*steps))
    return MarketOutcome(
        inputs,
        Terms.joined(all_terms),
        CompositeOffers.joined(all_offers),
        Solution.joined(dispatches),
        Solution.joined(pricings),
        record,
    )


def _terms(inputs: MarketInputs, now: slice, state: _State, on_market: Bools) -> Terms:
    fleet, status = inputs.fleet, inputs.fleet.status[now]
    must_run = (status == Status.COMMITTED) | (status == Status.SELF_SCHEDULED)
    economic = status == Status.ECONOMIC
    must_stay = state.on & ~reaches(state.minutes, fleet.min_run_min)
    can_start = reaches(state.minutes, fleet.min_down_min) & ~exceeds(fleet.lead_min, inputs.rules.real_time_lead_min)
    floor, ceiling = _within_ramp(inputs, now, state)
    inside_minimum_run = ~state.on | ~reaches(state.minutes, amortization_min(fleet.min_run_min))
    terms = Terms(
        status,
        on_market=on_market,
        on_low=1.0 * (must_run | (economic & must_stay)),
        on_high=1.0 * (must_run | (economic & (state.on | can_start))),
        floor=floor,
        ceiling=ceiling,
        starting=~state.on[None],
        start_share=(inside_minimum_run * inputs.start_share)[None],
    )
    return with_costless_units_on(inputs, now, terms)


def _within_ramp(inputs: MarketInputs, now: slice, state: _State) -> tuple[Floats, Floats]:
    """A unit outside its limits moves toward them. One that starts reaches eco_min plus an interval's ramp."""
    fleet = inputs.fleet
    eco_min, eco_max = fleet.eco_min[now], fleet.eco_max[now]
    ramp = np.where(np.isnan(state.mw), np.inf, fleet.ramp_rate * inputs.horizon.minutes)
    origin = np.where(state.on, np.nan_to_num(state.mw), eco_min)
    return np.clip(eco_min, origin - ramp, origin + ramp), np.clip(eco_max, origin - ramp, origin + ramp)


def with_costless_units_on(inputs: MarketInputs, intervals: slice, terms: Terms) -> Terms:
    """A unit that can idle at 0 MW for nothing loses nothing by being on, and can then price the next MW."""
    offers = inputs.offers.in_force(terms.on_market, intervals)
    costless = (
        (terms.floor <= 0) & (terms.ceiling >= 0) & (offers.no_load <= 0) & (offers.start_up * terms.starting == 0)
    )
    return replace(terms, on_low=np.where(costless, terms.on_high, terms.on_low))
