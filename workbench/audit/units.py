"""Audits each unit's commitment, limits, ramps and minimum times."""

import numpy as np

from workbench.audit.run import MW, Array, Faults, Run, faults


def ramp_window(run: Run) -> tuple[Array, Array]:
    """The lowest and highest output that the ramp allows a running unit, given the interval before."""
    own = (run.market == "day_ahead") & ~run.relaxed.any(axis=0)
    mw = np.where(own, run.schedule("mw"), run.schedule("mw", "dispatch"))
    before = np.vstack([run.fixed("units", "initial_mw"), mw[:-1]])
    down, up = (np.where(np.isnan(before) | run.stores, np.inf, ramp) for ramp in run.ramps)
    if run.market == "day_ahead" and run.fully_relaxed:
        down = up = np.full(before.shape, np.inf)  # the ramps then scale with commitments that are not reported
    origin = np.where(run.was_on, np.nan_to_num(before), run.limits[0])
    return np.where(run.relaxed, -np.inf, origin - down), origin + up


def output_window(run: Run) -> tuple[Array, Array]:
    """The limits, or as near to them as the ramp can get."""
    lowest, highest = ramp_window(run)
    return np.clip(run.limits[0], lowest, highest), np.clip(run.limits[1], lowest, highest)


def commitment(run: Run) -> Faults:
    on, asked = run.schedule("commitment"), run.asked
    if run.name == "pricing":
        moved = ~run.relaxed & (np.abs(on - run.schedule("commitment", "dispatch")) > 1e-6)
        yield from faults(moved | (on < 0) | (on > 1), run.units, "its commitment may not be relaxed", on)
        return
    yield from faults((on != 0) & (on != 1), run.units, "it is neither on nor off", on)
    yield from faults(np.isin(asked, ("committed", "self_scheduled")) & (on != 1), run.units, "it must be on")
    yield from faults(np.isin(asked, ("offline", "unavailable")) & (on != 0), run.units, "it must be off")


def output(run: Run) -> Faults:
    on, mw, (low, high) = run.schedule("commitment"), run.schedule("mw"), output_window(run)
    # Relaxing a commitment drops the downward ramp, but leaves a unit that was above eco_max the room that it had.
    high = np.where(run.relaxed, np.maximum(high, run.schedule("mw", "dispatch")), high)
    charge_mw = run.fixed("units", "charge_mw")
    charging = np.where(np.isnan(charge_mw), run.fixed("units", "eco_max"), charge_mw)
    low, on = np.where(run.stores, -charging, low), np.where(run.stores & (mw < 0), 1, on)
    yield from faults(~(mw >= np.minimum(on * low, on * high) - MW), run.units, "under its minimum or ramp", mw)
    yield from faults(mw > np.where(run.relaxed, high, on * high) + MW, run.units, "over its maximum or ramp", mw)


def minimum_times(run: Run) -> Faults:
    if run.name == "pricing":
        return
    on, free = run.schedule("commitment") > 0.5, run.asked == "economic"
    run_min, down_min = run.fixed("units", "min_run_min"), run.fixed("units", "min_down_min")
    responds = run.fixed("units", "type") == "load_response"
    needed_on, needed_off = np.where(responds, down_min, run_min), np.where(responds, 0, down_min)
    before = (run.fixed("units", column, np.inf) for column in ("minutes_online", "minutes_offline"))
    elapsed, early = np.where(run.was_on[0], *before), np.zeros_like(on)
    for interval, (now, was) in enumerate(zip(on, run.was_on)):
        early[interval] = (now != was) & (elapsed < np.where(was, needed_on, needed_off) - 1e-6)
        elapsed = np.where(now == was, elapsed, 0) + run.minutes
    yield from faults(early & free, run.units, "it switched within its minimum time")


def stops(run: Run) -> Faults:
    """Day ahead, a unit stops from no higher than eco_min plus an hour's ramp."""
    if run.market == "day_ahead" and run.name == "dispatch":
        stopping = (run.schedule("commitment")[1:] < 0.5) & (run.asked[1:] == "economic")
        over = run.schedule("mw")[:-1] - run.limits[0][:-1] - run.ramps[0]
        yield from faults(stopping & run.was_on[1:] & (over > MW), run.units, "it stops from too high", over)


def daily_starts(run: Run) -> Faults:
    most, starts = run.fixed("units", "max_daily_starts", np.inf), (run.schedule("commitment") > 0.5) & ~run.was_on
    days = np.array([start[:10] for start in run.results["intervals"].where(market=run.market)["start"]])
    for day in np.unique(days) if run.name == "dispatch" else ():
        chosen = starts & (run.asked == "economic") & (days == day)[:, None]
        yield from faults(np.cumsum(chosen, axis=0) > most, run.units, "too many starts")


def storage(run: Run) -> Faults:
    """No more energy is stored than went in. There may be less: a store can charge and discharge in one hour."""
    capacity, stored, mw = run.fixed("units", "storage_mwh"), run.schedule("stored_mwh"), run.schedule("mw")
    initial = run.fixed("units", "initial_mwh")
    path = stored if run.market == "day_ahead" else run.schedule("stored_mwh", "dispatch")
    before = np.vstack([np.where(np.isnan(initial), capacity / 2, initial), path[:-1]])
    gained = -np.where(mw < 0, mw * run.fixed("units", "round_trip_efficiency"), mw) * run.minutes / 60
    wrong = (stored > before + gained + MW) | (stored < -MW) | (stored > capacity + MW)
    yield from faults(wrong, run.units, "its state of charge is impossible", stored)


CHECKS = (commitment, output, minimum_times, stops, daily_starts, storage)
