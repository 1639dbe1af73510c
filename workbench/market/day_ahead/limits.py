"""What a unit's past and its ramps allow over the day-ahead horizon."""

from dataclasses import replace

import numpy as np

from solver.arrays import Bools, Floats
from solver.problem import Chronology
from solver.solution import Solution
from workbench.market.fleet import Status
from workbench.market.inputs import MarketInputs, Terms
from workbench.rules.amortization import whole_intervals
from workbench.rules.thresholds import reaches

HOUR = 60
ALL = slice(None)


def planning_terms(inputs: MarketInputs, on_market: Bools, regulation_capped: Bools) -> Terms:
    """The terms before the commitment is known. Starts and ramps are left to the chronology."""
    fleet = inputs.fleet
    on_low, on_high = _commitment_bounds(inputs)
    floor, ceiling = _reachable_limits(inputs, on_high)
    offers, none = inputs.offers.in_force(on_market), np.zeros(floor.shape)
    # A unit that can idle at 0 MW for nothing loses nothing by being on, and can then price the next MW.
    costless = np.all(
        (floor <= 0) & (ceiling >= 0) & (offers.no_load <= 0) & (offers.start_ups.max(axis=-1) == 0), axis=0
    )
    costless &= np.all(np.diff(on_high, axis=0) >= 0, axis=0) & (fleet.most_starts > 0)
    return Terms(
        fleet.status,
        on_market,
        on_low=np.where(costless, on_high, on_low),
        on_high=on_high,
        floor=floor,
        ceiling=ceiling,
        starting=none > 0,
        start_kind=none.astype(int),
        start_share=none,
        regulation_capped=regulation_capped,
    )


def _commitment_bounds(inputs: MarketInputs) -> tuple[Floats, Floats]:
    """A minimum time that began before the horizon holds until it is over, or the case forces a change."""
    fleet, hour = inputs.fleet, np.arange(inputs.horizon.count)[:, None]
    must_run, cannot_run = (
        np.isin(fleet.status, (Status.COMMITTED, Status.SELF_SCHEDULED)),
        fleet.status >= Status.OFFLINE,
    )
    needed = np.where(fleet.was_on, fleet.min_run_min, fleet.min_down_min)
    left = whole_intervals(needed - fleet.minutes_before, HOUR)
    # Nor can it stop at once from above its shut-down level.
    too_high = fleet.was_on & (fleet.initial_mw > _stop_levels(inputs)[0] + 1e-6)
    held = (hour < np.maximum(left, too_high)) & ~np.logical_or.accumulate(np.where(fleet.was_on, cannot_run, must_run))
    return 1.0 * (must_run | (held & fleet.was_on)), 1.0 * ~(cannot_run | (held & ~fleet.was_on))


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


def _reachable_limits(inputs: MarketInputs, on_high: Floats) -> tuple[Floats, Floats]:
    """The limits, widened wherever a running unit's ramp could not keep it within them."""
    fleet, start_level = inputs.fleet, _start_levels(inputs)
    floor, ceiling = fleet.eco_min.copy(), fleet.eco_max.copy()
    lowest, highest = (np.nan_to_num(fleet.initial_mw, nan=blank) for blank in (-np.inf, np.inf))
    for hour, was_on in enumerate(np.vstack([fleet.was_on, on_high[:-1] > 0])):
        lowest = np.where(was_on, lowest - HOUR * fleet.ramp_down_rate, -np.inf)
        highest = np.where(was_on, highest + HOUR * fleet.ramp_rate, start_level[hour])
        floor[hour], ceiling[hour] = np.minimum(floor[hour], highest), np.maximum(ceiling[hour], lowest)
        lowest, highest = np.maximum(lowest, floor[hour]), np.minimum(highest, ceiling[hour])
    return floor, ceiling


def chronology(inputs: MarketInputs, terms: Terms) -> Chronology:
    fleet, shape = inputs.fleet, terms.floor.shape
    hot, intermediate, cold = (
        np.broadcast_to(inputs.offers.in_force(terms.on_market).start_ups[..., kind], shape) for kind in range(3)
    )
    return Chronology(
        was_on=1.0 * fleet.was_on,
        initial_mw=fleet.initial_mw,
        decided=np.any(terms.on_low < terms.on_high, axis=0),
        ramped=np.ones(shape[1], bool),
        ramp_up=HOUR * fleet.ramp_rate,
        ramp_down=HOUR * fleet.ramp_down_rate,
        start_limit=_start_levels(inputs),
        stop_limit=np.where(terms.on_high > 0, _stop_levels(inputs), np.inf),
        min_up=whole_intervals(fleet.min_run_min, HOUR),
        min_down=np.maximum(whole_intervals(fleet.min_down_min, HOUR), 1),
        start_cost=cold,
        saving=np.stack([intermediate - hot, cold - intermediate]),
        saving_within=fleet.cooled_after_min / HOUR,
        off_for=fleet.minutes_before / HOUR,
        day=inputs.horizon.day,
        most_starts=fleet.most_starts,
    )


def realized_terms(inputs: MarketInputs, terms: Terms, dispatch: Solution) -> Terms:
    """The terms as each hour met them, given the hours before."""
    fleet, on = inputs.fleet, dispatch.on > 0.5
    was_on, before = np.vstack([fleet.was_on, on[:-1]]), np.vstack([fleet.initial_mw, dispatch.mw[:-1]])
    highest = np.where(was_on, np.nan_to_num(before, nan=np.inf) + HOUR * fleet.ramp_rate, _start_levels(inputs))
    lowest = np.where(was_on, np.nan_to_num(before, nan=-np.inf) - HOUR * fleet.ramp_down_rate, -np.inf)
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
