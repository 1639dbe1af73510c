"""What a unit gives up by regulating (3.2.2(d), (e)). The formulas are in $/h."""

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints
from workbench.settlement.day import Day, as_delivered

SHOULDER = 3  # intervals


def set_point(economic_mw: Floats, low: Floats, high: Floats, assigned_mw: Floats) -> Floats:
    """3.2.2(e): the output nearest to merit order that leaves room to regulate both ways."""
    return np.clip(economic_mw, low + assigned_mw, high - assigned_mw)


def opportunity_cost(deviation_mw: Floats, lmp: Floats, offer: Floats) -> Floats:
    """3.2.2(e), in a regulating or a shoulder interval. `offer` is the energy offer at the set point."""
    return np.abs(deviation_mw) * np.abs(lmp - offer)


def hydro_opportunity_cost(deviation_mw: Floats, lmp: Floats, average_lmp: Floats, scheduled: Bools) -> Floats:
    """3.2.2(d): a scheduled unit loses when the LMP is above its period's average; any other, when it is below."""
    return np.abs(deviation_mw) * np.maximum(np.where(scheduled, lmp - average_lmp, average_lmp - lmp), 0)


def spill_opportunity_cost(assigned_mw: Floats, lmp: Floats) -> Floats:
    """3.2.2(d): the whole LMP for each MW."""
    return assigned_mw * np.maximum(lmp, 0)


def shoulders(regulating: Bools, hour: Ints) -> Ints:
    """3.2.2(e), T x G: for each of the three intervals before a regulating hour, the first interval of regulation
    that it leads to. -1 elsewhere, and within an hour that has regulation of its own."""
    leads_to = np.full(regulating.shape, -1)
    for start in np.flatnonzero(np.diff(hour)) + 1:
        before, during = regulating[hour == hour[start - 1]], regulating[hour == hour[start]]
        begins = during.any(axis=0) & ~before.any(axis=0)
        leads_to[max(start - SHOULDER, 0) : start] = np.where(begins, start + during.argmax(axis=0), -1)
    return leads_to


def opportunity_costs(day: Day) -> Floats:
    """T x G, $. A shoulder's cost is booked in the regulating interval that it leads to or from."""
    delivered, fleet, assigned = as_delivered(day), day.fleet, day.last.dispatch.regulation
    regulating, lmp, hydro = assigned > TINY_MW, delivered.real_time.unit_lmp, day.hydro
    # What an instruction takes away is paid for with that instruction.
    economic = np.clip(delivered.economic_mw, fleet.eco_min, fleet.eco_max)
    point = np.where(regulating, set_point(economic, fleet.eco_min, fleet.eco_max, assigned), economic)

    burns_fuel = ~(hydro | fleet.load_response | fleet.stores)
    cost = _cost_at(delivered, point, economic)
    if day.real_time_outcome:
        cost = cost + _shoulder_costs(day, regulating, point, economic)
    cost = cost * burns_fuel
    if hydro.any():
        scheduled = (day.day_ahead.mw if day.day_ahead_outcome else economic) > TINY_MW
        stored = hydro_opportunity_cost(economic - point, lmp, delivered.hydro_price, scheduled)
        spilling = day.horizon.series("units", "spilling").astype(bool)
        cost += hydro * np.where(spilling, spill_opportunity_cost(assigned, lmp), stored)
    return cost * regulating * day.hours


def _cost_at(day: Day, point: Floats, economic: Floats) -> Floats:
    """On the lesser of the two offers, read just inside the range given up, since a set point may sit on a step."""
    book, inside = day.last.inputs.offers, point + 1e-6 * np.sign(economic - point)
    offer = np.minimum(book.cost.curves.price(inside), book.market.curves.price(inside))
    return opportunity_cost(economic - point, day.real_time.unit_lmp, offer)


def _shoulder_costs(day: Day, regulating: Bools, point: Floats, economic: Floats) -> Floats:
    costs, units = np.zeros_like(point), np.broadcast_to(np.arange(point.shape[1]), point.shape)
    backwards = shoulders(regulating[::-1], day.hour[::-1])[::-1]
    for anchor in (shoulders(regulating, day.hour), np.where(backwards < 0, -1, day.count - 1 - backwards)):
        # A unit that regulates at its merit-order output has no uneconomic move to make.
        moves = (anchor >= 0) & day.running & (np.abs(point - economic)[anchor, units] > TINY_MW)
        if moves.any():
            np.add.at(costs, (anchor[moves], units[moves]), _cost_at(day, point[anchor, units], economic)[moves])
    return costs
