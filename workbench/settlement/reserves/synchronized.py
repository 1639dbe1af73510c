"""Synchronized reserve, 3.2.3A. Without tiers, all of it settles as Tier 2 does."""

from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, Floats
from workbench.market.services.zones import buses_in_zone
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves import formulas
from workbench.settlement.reserves.awards import Award
from workbench.settlement.reserves.credits import pay_award
from workbench.settlement.reserves.events import Event, reserve_events
from workbench.settlement.reserves.pools import first_with_weight, pools


def settle_synchronized(
    day: Day, ledger: Ledger, award: Award, non_synchronized_price: Floats, condensed: Floats
) -> tuple[Floats, Floats]:
    """Returns the costs that its credits cover, and the Tier 2 MW."""
    events, tier_2 = reserve_events(day, "synchronized"), _tier_2_mw(day, award)
    tier_1 = award.mw - tier_2 if day.rules.tiered_reserve else day.nothing
    tier_1, replacing, replacement_cost = _replace_tier_1(day, ledger, award, tier_1)
    both_tiers = day.total(tier_1, tier_2)
    held = day.total(both_tiers, replacing)

    paid = pay_award(day, ledger, replace(award, mw=tier_2), _credited_mw(day, events, tier_2))
    ledger.pay_units("day_ahead_synchronized_reserve", paid.day_ahead)
    shutdowns = _shutdown_costs(day, events, held)
    ledger.pay_units("reserve_shutdown_cost", shutdowns)
    tier_1_paid = _pay_tier_1(day, ledger, events, tier_1, held, award.price, non_synchronized_price)

    above_price = day.total(paid.make_whole, shutdowns)
    unmet = np.zeros((day.hour[-1] + 1, len(day.participants)))
    for pool in pools(day, award.product):
        owed = pool.obligation(both_tiers + day.last.dispatch.condensing, condensed)
        applied = formulas.tier_1_applied(owed, pool.supplied(tier_1))
        rest = owed - applied
        bought = formulas.purchases(rest, pool.supplied(tier_2))
        pool.charge(ledger, "tier_1_charge", tier_1_paid, applied, owed)
        pool.charge(ledger, "synchronized_reserve_charge", day.total(paid.day_ahead, paid.real_time), rest, owed)
        pool.charge(ledger, "synchronized_reserve_make_whole_charge", above_price, bought, rest, owed)
        unmet += rest
    for event in events:
        _refund(day, ledger, event, tier_2, held, award.price, unmet[day.hour])
    return day.total(paid.cost, shutdowns, replacement_cost), day.total(tier_2, replacing)


def _tier_2_mw(day: Day, award: Award) -> Floats:
    """Whatever it holds beyond the headroom that it would have had with no requirement."""
    if not day.rules.tiered_reserve:
        return award.mw
    beyond = award.mw - day.last.terms.tier_1
    return beyond * (beyond > 100 * TINY_MW)


def _replace_tier_1(day: Day, ledger: Ledger, award: Award, tier_1: Floats) -> tuple[Floats, Floats, Floats]:
    """3.2.3A(i). Returns the Tier 1 MW left, the MW that replace the rest, and what those cost to hold."""
    if not day.case.rows("tier_1_reductions"):
        return tier_1, day.nothing, day.nothing
    lost, replacing, cost, credit = np.zeros((4, *tier_1.shape))
    offer = day.horizon.series("units", "reserve_offer")
    for row, when in day.events("tier_1_reductions"):
        unit, other = day.unit(row["unit"]), day.unit(row["replaced_by"])
        mw = when * np.minimum(row["mw"], tier_1[:, unit] - lost[:, unit])
        each = offer[:, other] + row.get("opportunity_cost", 0)
        lost[:, unit] += mw
        replacing[:, other] += mw
        cost[:, other] += mw * each * day.hours
        credit[:, other] += mw * np.maximum(award.price[:, other], each) * day.hours
        if not mw.any():
            ledger.notices.append(
                f"{row['unit']} holds no Tier 1 reserve when tier_1_reductions says that it lost some."
            )
    ledger.pay_units("replacement_reserve", credit)
    ledger.charge("replacement_reserve_charge", credit.sum(axis=1), day.of_units(lost))
    return tier_1 - lost, replacing, cost


def _credited_mw(day: Day, events: list[Event], tier_2: Floats) -> Floats:
    """3.2.3A(j): a unit that falls short is credited for no more than its response, all that day."""
    mw = tier_2
    for event in events:
        that_day = day.horizon.day == day.horizon.day[event.start]
        mw = np.where(that_day[:, None] & event.fell_short(tier_2), np.minimum(mw, event.response(tier_2)), mw)
    return mw


def _shutdown_costs(day: Day, events: list[Event], held: Floats) -> Floats:
    """3.2.3A(b)(iii)."""
    if not events:
        return day.nothing
    costs, shutdown = np.zeros(held.shape), np.broadcast_to(day.last.offers.start_up, held.shape)
    for event in events:
        reduced = day.fleet.load_response & (held[event.start] > 0) & (event.response(held) > 0)
        costs[event.start] += shutdown[event.start] * reduced
    return costs


def _pay_tier_1(
    day: Day, ledger: Ledger, events: list[Event], mw: Floats, held: Floats, price: Floats, primary_price: Floats
) -> Floats:
    """A response counts toward Tier 2 first."""
    if not day.rules.tiered_reserve:
        return day.nothing
    response, credited = np.zeros_like(mw), mw
    for event in events:
        during = event.when[:, None] & event.called
        response = np.where(during, np.maximum(event.response(held) - (held - mw)[event.start], 0), response)
        credited = np.where(during & ~np.isnan(event.reported), np.minimum(mw, response), credited)
    credit = formulas.tier_1_credit(credited, price, primary_price) * day.hours
    premium = formulas.tier_1_premium(response, day.rules.tier_1_premium, primary_price) * day.hours
    ledger.pay_units("tier_1_reserve", credit)
    ledger.pay_units("tier_1_premium", premium)
    return credit + premium


def _refund(day: Day, ledger: Ledger, event: Event, tier_2: Floats, held: Floats, price: Floats, unmet: Floats) -> None:
    """3.2.3A(j). `unmet` is each participant's obligation less its Tier 1."""
    assigned, response = tier_2[event.start] * event.called, event.response(held)
    shortfall = np.zeros_like(assigned)
    for owner in np.unique(day.unit_owner[event.fell_short(tier_2)]):
        own = day.unit_owner == owner
        shortfall[own] = formulas.net_shortfall(assigned[own], response[own])
    that_day = day.horizon.day == day.horizon.day[event.start]
    todays_price = (price * (tier_2 > 0))[that_day].sum(axis=0) * day.hours
    amounts = formulas.refund(
        shortfall,
        np.where(np.isnan(event.past_daily_price), todays_price, event.past_daily_price),
        np.nan_to_num(event.days_since_failure, nan=day.rules.days_between_reserve_events),
        day.rules.days_between_reserve_events,
    )
    refunds = np.outer(event.when / event.when.sum(), amounts)
    load = day.hourly(day.mwh(buses=buses_in_zone(day.horizon, event.zone)))
    owes_none = ~day.of_units(refunds).any(axis=0)
    entitled = unmet * (owes_none & ((load > 0) | (day.hourly(day.load_mwh) == 0)))
    ledger.pay_units("synchronized_reserve_refund", -refunds)
    ledger.charge(
        "synchronized_reserve_refund_credit", -refunds.sum(axis=1), first_with_weight(entitled, load * owes_none)
    )
