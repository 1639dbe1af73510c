"""What the dispatch run has the fleet do: output by type of unit, and running beyond the day-ahead schedule."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.case import Case
from workbench.case.clock import PER_HOUR
from workbench.results import Results

_TRACE_MW = 0.05  # a unit that never passes this has not run


class TypeOutput(NamedTuple):
    units: int  # that run at some time
    mw: NDArray[np.float64]  # in each interval, net of charging


class FurtherRun(NamedTuple):
    unit: str
    first_interval: int
    hours: float


def output_by_type(case: Case, results: Results, market: str) -> dict[str, TypeOutput]:
    """Only the types of which a unit runs."""
    units, mw = results["schedules"].where(market=market, run="dispatch").grid("mw", "unit")
    type_of = dict(zip(case.column("units", "name"), case.column("units", "type")))
    types = np.array([type_of[unit] for unit in units], object)
    running = np.count_nonzero(abs(mw) > _TRACE_MW, axis=0) > 0
    return {
        kind: TypeOutput(int(running[types == kind].sum()), np.nansum(mw[:, types == kind], axis=1))
        for kind in dict.fromkeys(types[running])
    }


def further_runs(results: Results) -> list[FurtherRun]:
    """The units of an operating day that real time has on while the day-ahead schedule has them off, earliest first."""
    schedules = results["schedules"].where(run="dispatch")
    _, scheduled = schedules.where(market="day_ahead").grid("commitment", "unit")
    units, actual = schedules.where(market="real_time").grid("commitment", "unit")
    added = (actual > 0.5) & (np.repeat(scheduled, PER_HOUR, axis=0) < 0.5)
    runs = [FurtherRun(unit, int(on.argmax()) + 1, on.sum() / PER_HOUR) for unit, on in zip(units, added.T) if on.any()]
    return sorted(runs, key=lambda run: run.first_interval)
