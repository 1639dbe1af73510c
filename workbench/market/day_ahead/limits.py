"""What a unit's past, its lead time and its ramps allow over the day-ahead horizon."""

from dataclasses import replace
from datetime import UTC, timedelta

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats
from solver.problem import Problem
from solver.solution import Solution
from workbench.case.clock import start_of
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.states import UnitStates
from workbench.market.window import Window
from workbench.rules.amortization import whole_intervals
from workbench.rules.thresholds import reaches

HOUR = 60
ALL = slice(None)


def day_ahead_problem(inputs: MarketInputs, on_market: Bools, regulation_capped: Bools) -> tuple[Problem, Terms]:
    """The dispatch run's problem, and the terms before its commitment is known."""
    fleet, rules, hour = inputs.fleet, inputs.rules, np.arange(inputs.horizon.count)[:, None]
    window, stop_level = (
        Window(inputs, ALL, HOUR, UnitStates.initial(inputs), _start_levels(inputs)),
        _stop_levels(inputs),
    )
    too_high = (hour == 0) & (fleet.initial_mw > stop_level[0] + TINY_MW)
    too_slow = hour < whole_intervals(fleet.lead_min - _notice_min(inputs), HOUR)
    bounds = window.commitment_bounds(stuck=np.where(fleet.was_on, too_high, too_slow))
    terms = window.terms(*bounds, on_market, regulation_capped)
    problem = inputs.dispatch_problem(ALL, terms)
    times = replace(window.chronology(terms), stop_limit=np.where(terms.on_high > 0, stop_level, np.inf), descends=True)
    return replace(
        problem,
        units=replace(problem.units, may_vary=terms.on_low < terms.on_high),
        chronology=times,
        overload_penalty=max(rules.transmission_penalty, rules.day_ahead_transmission_penalty),
    ), terms


def _notice_min(inputs: MarketInputs) -> float:
    """From the posting of the results, on the day before, to the first hour."""
    start = start_of(inputs.horizon.case)
    posted = start.replace(hour=0, minute=0) + timedelta(days=-1, hours=min(inputs.rules.day_ahead_posted_hour, 24))
    return (start.astimezone(UTC) - posted.astimezone(UTC)) / timedelta(minutes=1)


def _start_levels(inputs: MarketInputs) -> Floats:
    fleet = inputs.fleet
    levels = np.maximum(np.minimum(fleet.eco_min + HOUR * fleet.ramp_rate, fleet.start_up_mw), fleet.eco_min)
    levels[0, np.isnan(fleet.initial_mw)] = np.inf
    return levels


def _stop_levels(inputs: MarketInputs) -> Floats:
    """For a stop in each hour, the most output in the hour before."""
    fleet = inputs.fleet
    eco_min = np.vstack([fleet.eco_min[:1], fleet.eco_min[:-1]])
    stated = np.maximum(fleet.shut_down_mw, eco_min)
    by_ramp = eco_min + HOUR * fleet.ramp_down_rate
    # Where reserve counts against it, a stated level stands as it is. The ramp rows still limit the energy.
    shared = np.isfinite(stated) & inputs.horizon.case.setting("reserve_shares_ramp")
    return np.where(shared, stated, np.minimum(stated, by_ramp))


def realized_terms(inputs: MarketInputs, terms: Terms, dispatch: Solution) -> Terms:
    """The terms as each hour met them, given the hours before."""
    fleet, on = inputs.fleet, dispatch.on > 0.5
    was_on, before = np.vstack([fleet.was_on, on[:-1]]), np.vstack([fleet.initial_mw, dispatch.mw[:-1]])
    before = np.where(fleet.stores, np.nan, before)  # its ramp is on net output
    highest = np.where(was_on, np.nan_to_num(before, nan=np.inf) + HOUR * fleet.ramp_rate, _start_levels(inputs))
    lowest = np.where(was_on, np.nan_to_num(before, nan=-np.inf) - HOUR * fleet.ramp_down_rate, -np.inf)
    lowest = np.maximum(lowest, np.where(on, np.minimum(fleet.eco_min, dispatch.mw), fleet.eco_min))
    minutes, kind = fleet.minutes_before, np.zeros(on.shape, int)
    for hour in range(len(on)):
        kind[hour] = np.where(was_on[hour], kind[hour - 1], fleet.start_kind(minutes))
        minutes = np.where(on[hour] == was_on[hour], minutes, 0) + HOUR
    first_hour = ~was_on
    first_hour[0] |= ~reaches(fleet.minutes_before, HOUR)
    return replace(
        terms,
        floor=np.clip(lowest, terms.floor, terms.ceiling),
        ceiling=np.clip(highest, terms.floor, terms.ceiling),
        starting=~was_on,
        start_kind=kind,
        start_share=first_hour * inputs.start_share,
    )
