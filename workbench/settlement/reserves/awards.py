"""What each unit was awarded of each product, at what price, and what holding it cost."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, ratio
from workbench.market.fleet import Status
from workbench.market.outcome import MarketOutcome
from workbench.rules.price_caps import PRODUCTS
from workbench.rules.reserve_capability import held_back_mw
from workbench.settlement.day import Day
from workbench.settlement.reductions import lost_opportunity
from workbench.settlement.reserves import formulas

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

    @property
    def held(self) -> bool:
        """Whether any unit has any, in either market."""
        return bool(self.mw.any() or self.day_ahead_mw.any())


def any_awarded(day: Day) -> bool:
    outcomes = filter(None, (day.day_ahead_outcome, day.real_time_outcome))
    return any(getattr(outcome.dispatch, product).any() for outcome in outcomes for product in PRODUCTS)


def awards(day: Day) -> list[Award]:
    found = []
    for product, (held_back, cost) in zip(PRODUCTS, _costs(day)):
        mw, price = _cleared(day, day.last, product)
        day_ahead_mw, day_ahead_price = _cleared(day, day.day_ahead_outcome, product)
        found.append(Award(product, mw, price, day_ahead_mw, day_ahead_price, held_back, cost))
    return found


def _cleared(day: Day, outcome: MarketOutcome | None, product: str) -> tuple[Floats, Floats]:
    """Its MW and its price."""
    if outcome is None:
        return day.nothing, day.nothing
    mw, price = getattr(outcome.dispatch, product), outcome.prices["pricing"].reserve[:, :, PRODUCTS.index(product)]
    mw = day.on_grid(mw * (mw > TINY_MW)) if mw.any() else day.nothing
    return mw, day.on_grid(price).take(day.reserve_zone[day.fleet.bus], 1)


def _costs(day: Day) -> list[tuple[Floats, Floats]]:
    """Each product's MW held back and cost. Above the set point come reserves by response time, then regulation."""
    dispatch, offers = day.last.dispatch, day.last.offers
    lmp = (day.real_time if day.real_time_outcome else day.day_ahead).unit_lmp
    # Only a generator that could earn a margin on some MW gives anything up. Load response does not, 3.2.3A(f).
    could_earn = ~day.fleet.load_response & ((lmp > offers.curves.low[..., 0]) | (offers.no_load < 0))
    on = dispatch.on > 0.5
    total = _held_back(day, lmp, (dispatch.synchronized + dispatch.secondary) * (on & could_earn))
    tier_2 = np.maximum(dispatch.synchronized - day.last.terms.tier_1, 0)  # all of it, without tiers
    first_mw = np.minimum(total, tier_2)
    second_mw = np.minimum(total - first_mw, dispatch.secondary)
    for_each_mw = _offline_cost(day, lmp, ~on & could_earn)
    secondary = day.nothing
    if dispatch.secondary.any():
        secondary = _secondary_cost(day, lmp, dispatch.mw + first_mw, second_mw) + for_each_mw * dispatch.secondary
    return [
        (first_mw, _synchronized_cost(day, lmp, tier_2, first_mw)),
        (day.nothing, for_each_mw * dispatch.non_synchronized),
        (second_mw, secondary),
    ]


def _held_back(day: Day, lmp: Floats, holding: Floats) -> Floats:
    """But for the reserve, a unit would ramp from higher up: by what it was held back in the interval before."""
    dispatch, ceiling, carries_over = day.last.dispatch, day.last.terms.ceiling, ~day.fleet.stores
    top, holds = day.fleet.eco_max - dispatch.regulation, holding > 0
    wanted, held = np.zeros(holding.shape), np.zeros(holding.shape)
    wanted[holds] = np.minimum(day.curves_at(holds).output_at(lmp[holds] - _TIE), top[holds])
    for now in np.flatnonzero((holds & (wanted > dispatch.mw)).any(axis=1)):
        reach = ceiling[now] + held[now - 1] * carries_over
        held[now] = held_back_mw(dispatch.mw[now], np.minimum(wanted[now], reach), holding[now], top[now])
    return held * (held > 100 * TINY_MW)


def _synchronized_cost(day: Day, lmp: Floats, tier_2: Floats, held_back: Floats) -> Floats:
    """In $/h: the reserve offer, and the opportunity cost of 3.2.3A(f)."""
    dispatch, offers = day.last.dispatch, day.last.inputs.reserves
    energy_use = offers.energy_use_mw * (tier_2 > TINY_MW)
    cells = (held_back > 0) | (energy_use != 0)
    offer = day.curves_at(cells).price(dispatch.mw[cells] + 10 * TINY_MW)  # on a step, that of the MW given up
    cost = tier_2 * offers.offer
    cost[cells] += formulas.synchronized_opportunity_cost(lmp[cells], held_back[cells], offer, energy_use[cells])
    return cost


def _secondary_cost(day: Day, lmp: Floats, from_mw: Floats, held_back: Floats) -> Floats:
    """In $/h: the LMP less the offer, over the MW held back."""
    cells, cost = held_back > 0, np.zeros(lmp.shape)
    curves, low, mw = day.curves_at(cells), from_mw[cells], held_back[cells]
    cost[cells] = lost_opportunity(mw, lmp[cells], curves.cost(low + mw) - curves.cost(low))
    return cost


def _offline_cost(day: Day, lmp: Floats, offline: Bools) -> Floats:
    """3.2.3A.001(e), in $/h for each MW of reserve, for a unit that could have been started.

    One scheduled day ahead has 3.2.3(f-1)(ii) instead.
    """
    terms, offers, dispatch = day.last.terms, day.last.offers, day.last.dispatch
    reserve_mw, cost = dispatch.non_synchronized + dispatch.secondary, np.zeros(lmp.shape)
    cells = offline & (reserve_mw > 0) & (terms.status == Status.ECONOMIC) & (terms.on_high > 0) & ~day.day_ahead.on
    curves, lmp = day.curves_at(cells), lmp[cells]
    mw = np.maximum(np.minimum(curves.output_at(lmp - _TIE), terms.ceiling[cells]), day.fleet.eco_min[cells])
    fixed = day.on_grid(offers.no_load + offers.start_up * day.last.inputs.start_share)[cells]
    cost[cells] = ratio(lost_opportunity(mw, lmp, curves.cost(mw) + fixed), reserve_mw[cells])
    return cost
