"""Why each unit ran, which decides who pays its credits: 3.2.3(b)(i), (b)(ii), (d) and (p)."""

from enum import IntEnum

import numpy as np

from solver.arrays import TINY_MW, Bools, Ints
from workbench.settlement.day import Day

_PRICE_TIE = 1e-4  # $/MWh


class Reason(IntEnum):
    """The `reason` column of `commitment_reasons`."""

    BALANCING = 0
    DEVIATIONS = 1
    RELIABILITY = 2
    BLACK_START = 3
    REACTIVE = 4
    INTERFACE = 5


class Reasons:
    """T x G."""

    def __init__(self, day: Day) -> None:
        outside = [when is not None for when in day.horizon.column("units", "additionally_scheduled")]
        self.reason: Ints = np.tile(np.where(outside, Reason.RELIABILITY, Reason.BALANCING), (day.count, 1))
        self.bus: Ints = np.tile(day.fleet.bus, (day.count, 1))  # one in the zone that needed the unit
        self.regional: Bools = np.zeros(self.bus.shape, bool)  # it ran for a constraint of low voltage, (q)(i)

        zone_bus = {zone: bus for bus, zone in enumerate(day.bus_zone)}
        reactive = [(row, when) for row, when in day.events("instructions") if row.get("reason") == "reactive"]
        for row, when in (*reactive, *day.events("commitment_reasons")):
            unit = day.unit(row["unit"])
            self.reason[when, unit] = Reason[row.get("reason", "balancing").upper()]
            self.bus[when, unit] = zone_bus.get(row.get("zone"), day.fleet.bus[unit])
            self.regional[when, unit] = row.get("constraint_kv", np.inf) <= day.rules.regional_constraint_kv


def ran_for_reliability(producing: Bools, in_merit: Bools, hour: Ints, least_intervals: float) -> Bools:
    """3.2.3(p)(ii): the runs with no clock hour in which the LMP met the offer in four intervals. T x G."""
    starts = np.diff(producing, axis=0, prepend=False) & producing
    run = np.cumsum(starts.T)[producing.T.ravel()]  # numbered unit by unit
    hours = int(hour[-1]) + 1
    met = in_merit.T[producing.T]
    run_hours, counts = np.unique((run * hours + hour[np.nonzero(producing.T)[1]])[met], return_counts=True)
    reliability = np.zeros(producing.T.shape, bool)
    reliability[producing.T] = ~np.isin(run, run_hours[counts >= least_intervals] // hours)
    return reliability.T


def out_of_merit_runs(day: Day) -> Bools:
    """T x G: `ran_for_reliability`, on the offer at each unit's dispatch."""
    offer = day.last.offers.curves.price(np.maximum(day.real_time.mw - TINY_MW, 0))
    in_merit = (day.real_time.unit_lmp >= offer - _PRICE_TIE) & (day.actual_mw > TINY_MW)
    return ran_for_reliability(day.running, in_merit, day.hour, day.rules.in_merit_intervals)
