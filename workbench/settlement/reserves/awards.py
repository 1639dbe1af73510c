"""What each unit was awarded of each product, at what price, and what holding it cost."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints, ratio
from workbench.case.case import RTO
from workbench.market.fleet import Status
from workbench.market.outcome import MarketOutcome
from workbench.settlement.charges import following_dispatch
from workbench.settlement.day import Day
from workbench.settlement.reserves import formulas

PRODUCTS = ("synchronized", "non_synchronized", "secondary")
_TIE = 4e-4  # $/MWh: an offer this close to the LMP gives nothing up


@dataclass(frozen=True, eq=False)
class Award:
    """One product, T x G. MW are the dispatch run's, and prices the pricing run's in the unit's zone."""

    product: str
    mw: Floats  # in the last market
    price: Floats
    day_ahead_mw: Floats  # that settles day ahead
    day_ahead_price: Floats
    held_back: Floats  # MW of energy that it displaced
    cost: Floats  # $/h: offer plus opportunity cost


def awards(day: Day) -> list[Award]:
    found = []
    for place, (product, (held_back, cost)) in enumerate(zip(PRODUCTS, _costs(day))):
        mw, price = _cleared(day, day.last, place)
        day_ahead_mw, day_ahead_price = _cleared(day, day.day_ahead_outcome, place)
        found.append(Award(product, mw, price, day_ahead_mw, day_ahead_price, held_back, cost))
    return found


def bus_zones(day: Day) -> Ints:
    """The place of each bus's reserve zone among the priced zones."""
    zones = day.last.prices["pricing"].zones
    return np.array([zones.index(zone or RTO) for zone in day.horizon.column("buses", "reserve_zone") or [RTO]])


def _cleared(day: Day, outcome: MarketOutcome | None, place: int) -> tuple[Floats, Floats]:
    if outcome is None:
        return np.zeros_like(day.last.dispatch.mw), np.zeros_like(day.last.dispatch.mw)
    mw, zone = getattr(outcome.dispatch, PRODUCTS[place]), bus_zones(day)[day.fleet.bus]
    return day.on_grid(mw * (mw > TINY_MW)), day.on_grid(outcome.prices["pricing"].reserve[:, zone, place])


def _costs(day: Day) -> list[tuple[Floats, Floats]]:
    """Each product's MW held back and cost. Above the set point come reserves by response time, then regulation."""
    dispatch, curves, fleet = day.last.dispatch, day.last.offers.curves, day.fleet
    lmp = (day.real_time if day.real_time_outcome else day.day_ahead).unit_lmp
    on, generator = dispatch.on > 0.5, ~fleet.load_response  # load response has no opportunity cost, 3.2.3A(f)
    wanted = curves.output_at(lmp - _TIE)
    total = _held_back(day, wanted, (dispatch.synchronized + dispatch.secondary) * on * generator)
    low, middle, high = dispatch.mw, dispatch.mw + np.minimum(total, dispatch.synchronized), dispatch.mw + total

    energy_use = _energy_use(day) * (dispatch.synchronized > TINY_MW) * generator
    first = formulas.opportunity_cost(lmp, middle - low, curves.cost(middle) - curves.cost(low), energy_use)
    second = formulas.opportunity_cost(lmp, high - middle, curves.cost(high) - curves.cost(middle))
    offline = _offline_cost(day, lmp, wanted) * ~on * generator
    for_each_mw = ratio(offline, dispatch.non_synchronized + dispatch.secondary)
    return [
        (middle - low, first + dispatch.synchronized * day.horizon.series("units", "reserve_offer")),
        (np.zeros_like(lmp), for_each_mw * dispatch.non_synchronized),
        (high - middle, second + for_each_mw * dispatch.secondary),
    ]


def _held_back(day: Day, wanted: Floats, holding: Floats) -> Floats:
    """But for the reserve, a unit would ramp from higher up: by what it was held back in the interval before."""
    dispatch, ceiling = day.last.dispatch, day.last.terms.ceiling
    top = day.fleet.eco_max - dispatch.regulation
    wanted, held = np.minimum(wanted, top), np.zeros_like(holding)
    for now in np.flatnonzero(holding.any(axis=1)):
        reach = ceiling[now] + held[now - 1] * ~day.fleet.stores
        held[now] = formulas.held_back_mw(dispatch.mw[now], np.minimum(wanted[now], reach), holding[now], top[now])
    return held * (held > 100 * TINY_MW)


def _energy_use(day: Day) -> Floats:
    mw = np.zeros(len(day.fleet.names))
    for row in day.case.rows("reserve_energy_use"):
        mw[day.unit(row["unit"])] = row["mw"]
    return mw


def _offline_cost(day: Day, lmp: Floats, wanted: Floats) -> Floats:
    """3.2.3A.001(e), for a unit that could have been started. One scheduled day ahead has 3.2.3(f-1)(ii) instead."""
    terms, offers = day.last.terms, day.last.offers
    mw = np.maximum(np.minimum(wanted, terms.ceiling), day.fleet.eco_min)
    offered = offers.curves.cost(mw) + offers.no_load + offers.start_up * day.last.inputs.start_share
    free = (terms.status == Status.ECONOMIC) & (terms.on_high > 0) & ~day.day_ahead.on
    return formulas.opportunity_cost(lmp, mw, offered) * free


def follows_dispatch(day: Day) -> Bools:
    """A unit that is out of service follows nothing."""
    return following_dispatch(day) & (day.last.terms.status != Status.UNAVAILABLE)
