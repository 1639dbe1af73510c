"""Audits each unit's commitment, limits, ramps and minimum times."""

from collections.abc import Iterator

import numpy as np

from workbench.audit.run import MW, Array, Run, faults


def ramp_window(run: Run) -> tuple[Array, Array]:
    """The lowest and highest output that the ramp allows a running unit, given the interval before."""
    own = (run.market == "day_ahead") & ~run.relaxed.any(axis=0)
    mw = np.where(own, run.schedule("mw"), run.schedule("mw", "dispatch"))
    before = np.vstack([run.fixed("units", "initial_mw"), mw[:-1]])
    ramp = np.where(np.isnan(before), np.inf, run.fixed("units", "ramp_rate", np.inf) * run.minutes)
    origin = np.where(run.was_on, np.nan_to_num(before), run.limits[0])
    return np.where(run.relaxed, -np.inf, origin - ramp), origin + ramp


def output_window(run: Run) -> tuple[Array, Array]:
    """The limits, or as near to them as the ramp can get."""
    lowest, highest = ramp_window(run)
    return np.clip(run.limits[0], lowest, highest), np.clip(run.limits[1], lowest, highest)


def commitment(run: Run) -> Iterator[str]:
    on, asked = run.schedule("commitment"), run.given("units", "commitment")
    if run.name == "pricing":
        moved = ~run.relaxed & (np.abs(on - run.schedule("commitment", "dispatch")) > 1e-6)
        yield from faults(moved | (on < 0) | (on > 1), run.units, "its commitment may not be relaxed", on)
        return
    yield from faults((on != 0) & (on != 1), run.units, "it is neither on nor off", on)
    yield from faults(np.isin(asked, ("committed", "self_scheduled")) & (on != 1), run.units, "it must be on")
    yield from faults(np.isin(asked, ("offline", "unavailable")) & (on != 0), run.units, "it must be off")


def output(run: Run) -> Iterator[str]:
    on, mw, (low, high) = run.schedule("commitment"), run.schedule("mw"), output_window(run)
    # Relaxing a commitment drops the downward ramp, but leaves a unit that was above eco_max the room that it had.
    high = np.where(run.relaxed, np.maximum(high, run.schedule("mw", "dispatch")), high)
    yield from faults(~(mw >= np.minimum(on * low, on * high) - MW), run.units, "under its minimum or ramp", mw)
    yield from faults(mw > np.where(run.relaxed, high, on * high) + MW, run.units, "over its maximum or ramp", mw)


def minimum_times(run: Run) -> Iterator[str]:
    if run.name == "pricing":
        return
    on, free = run.schedule("commitment") > 0.5, run.given("units", "commitment") == "economic"
    run_min, down_min = run.fixed("units", "min_run_min"), run.fixed("units", "min_down_min")
    responds = run.fixed("units", "type") == "load_response"
    needed_on, needed_off = np.where(responds, down_min, run_min), np.where(responds, 0, down_min)
    before = (run.fixed("units", column, np.inf) for column in ("minutes_online", "minutes_offline"))
    elapsed, early = np.where(run.was_on[0], *before), np.zeros_like(on)
    for interval, (now, was) in enumerate(zip(on, run.was_on)):
        early[interval] = (now != was) & (elapsed < np.where(was, needed_on, needed_off) - 1e-6)
        elapsed = np.where(now == was, elapsed, 0) + run.minutes
    yield from faults(early & free, run.units, "it switched within its minimum time")


CHECKS = (commitment, output, minimum_times)
