"""Each participant's deviations from the day-ahead market, with the netting and exemptions of 3.2.3(h)."""

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints, add_up, ratio
from workbench.case.tables.reserves import SERVICES
from workbench.market.services.zones import buses_in_zone
from workbench.settlement.charges.emergency import emergency_holdings
from workbench.settlement.charges.regions import REGIONS
from workbench.settlement.charges.unit_deviations import Limits, UnitDeviations, unit_deviations
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger


def netted(mw: Floats, group: Ints) -> Floats:
    """3.2.3(h)(i) to (iii): deviations in a group offset each other. What is left stays with those that caused it.

    >>> netted(np.array([[30.0, 10.0, -20.0, -5.0]]), np.array([0, 0, 0, 1])).tolist()
    [[15.0, 5.0, 0.0, -5.0]]
    """
    groups, group = np.unique(group, return_inverse=True)
    net = add_up(mw, group, len(groups))[:, group]
    causing = np.where((mw * net > 0) & (np.abs(net) > TINY_MW), mw, 0.0)
    return causing * ratio(net, add_up(causing, group, len(groups))[:, group])


def responsive_mw(step_mw: float, price: float, day_ahead_lmp: Floats, real_time_lmp: Floats) -> Floats:
    """3.2.3(h): the MW of a PRD step that the rise in the LMP sheds."""
    return step_mw * ((day_ahead_lmp < price) & (price <= real_time_lmp))


def assess_deviations(day: Day, ledger: Ledger, bus_region: Ints) -> list[Floats]:
    """For each region, T x P in MWh, reported in the ledger too. There are none unless the case clears both markets."""
    if day.day_ahead_outcome is None or day.real_time_outcome is None:
        return [day.nobody] * len(REGIONS)
    offered = day.day_ahead_outcome.inputs.fleet
    units = unit_deviations(day, Limits(day.on_grid(offered.stated_min), day.on_grid(offered.stated_max)))
    _report_units(day, ledger, units)
    at_bus = day.unit_owner * len(bus_region) + day.fleet.bus
    alone = -1 - np.arange(len(at_bus))  # only generators may offset each other
    generation, held = np.abs(netted(units.mw, np.where(day.fleet.load_response, alone, at_bus))), _held_mw(day)

    by_region = []
    for place, region in enumerate(REGIONS):
        here = held * (bus_region[day.held.bus] == place)
        parts = {
            "withdrawal_mwh": day.of_holdings(here * (day.held.sign < 0)),
            "generation_mwh": day.of_units(generation * (bus_region[day.fleet.bus] == place)),
            "injection_mwh": day.of_holdings(here * (day.held.sign > 0)),
        }
        parts["total_mwh"] = np.sum(list(parts.values()), axis=0)
        mwh = {name: mw.sum(axis=0) * day.hours for name, mw in parts.items()}
        ledger.rows["deviations"] += [
            {"participant": day.participants[who], "region": region} | {name: float(mwh[name][who]) for name in mwh}
            for who in np.flatnonzero(mwh["total_mwh"] > 0)
        ]
        by_region.append(parts["total_mwh"] * day.hours)
    return [np.sum(by_region, axis=0), *by_region[1:]]  # the RTO takes in both regions


def _held_mw(day: Day) -> Floats:
    """T x N, never signed. Demand nets against demand and supply against supply, for one participant in one zone."""
    held = day.held
    unused = (day.day_ahead.held_mw - day.actual_held_mw) * ~(day.dynamic_transfer | emergency_holdings(day))
    unused -= np.clip(unused, 0, _responsive(day))
    zones, zone = np.unique(day.bus_zone, return_inverse=True)
    net = netted(unused, (day.holder * len(zones) + zone[held.bus]) * 2 + (held.sign > 0))
    helped = (net > 0) & (held.sign < 0) & _in_shortage(day)[:, held.bus]
    return np.abs(net) * ~helped


def _responsive(day: Day) -> Floats:
    mw = np.zeros_like(day.actual_held_mw)
    for row in day.case.rows("price_responsive_demand"):
        load = day.horizon.place("loads")[row["load"]]
        bus = day.held.bus[load]
        mw[:, load] += responsive_mw(row["mw"], row["price"], day.day_ahead.lmp[:, bus], day.real_time.lmp[:, bus])
    return mw


def _in_shortage(day: Day) -> Bools:
    """T x B: synchronized or primary reserve is short, or emergency load reductions are called (3.2.3(h)(ii))."""
    wanted = day.last.inputs.requirements
    called = day.real_time.mw[:, day.fleet.emergency & day.fleet.load_response].sum(axis=1, keepdims=True) > TINY_MW
    short = np.repeat(called, len(day.bus_zone), axis=1)
    for place, zone in enumerate(wanted.zone):
        if SERVICES[wanted.service[place]] in ("synchronized", "primary"):
            when = day.last.dispatch.cleared[:, place] < wanted.priced_mw[:, place] - TINY_MW
            short |= when[:, None] & buses_in_zone(day.horizon, zone)
    return short


def _report_units(day: Day, ledger: Ledger, units: UnitDeviations) -> None:
    for place, (cause, level) in enumerate(units.formulas):
        mw = np.abs(units.mw) * (units.formula == place)
        intervals, mwh = (mw > TINY_MW).sum(axis=0), mw.sum(axis=0) * day.hours
        ledger.rows["unit_deviations"] += [
            {
                "unit": day.fleet.names[unit],
                "cause": cause,
                "measured_from": level,
                "intervals": int(intervals[unit]),
                "mwh": float(mwh[unit]),
            }
            for unit in np.flatnonzero(intervals)
        ]
