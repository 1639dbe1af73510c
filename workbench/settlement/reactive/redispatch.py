"""Credits for output that was moved for reactive support (3.2.3B(b) to (h), (j)). The formulas are in $/h."""

import numpy as np

from solver.arrays import Bools, Floats, Ints, ratio
from workbench.market.fleet import Status
from workbench.settlement.conduct import conduct_of
from workbench.settlement.day import PRICE_TIE, Day, as_delivered
from workbench.settlement.ledger import Ledger, Working
from workbench.settlement.offers import offer_used
from workbench.settlement.reactive.payers import charge_daily, zone_load
from workbench.settlement.reductions import hydro_opportunity, reduction_losses, would_be

LOST, RAISED, WATER, AGREED, COMMITMENT = ITEMS = (
    "reactive_lost_opportunity_cost",
    "reactive_raised_output",
    "reactive_hydro",
    "reactive_agreed_amount",
    "reactive_commitment",
)


def raised_output_credit(actual_mw: Floats, economic_mw: Floats, offer: Floats, lmp: Floats) -> Floats:
    """3.2.3B(f): (AG - LMPDMW) x (UB - URTLMP), neither being negative."""
    return np.maximum(actual_mw - economic_mw, 0) * np.maximum(offer - lmp, 0)


def commitment_credit(started: Bools, start_up: Floats, no_load: Floats, hours: float) -> Floats:
    """3.2.3B(j), in $ for an interval."""
    return started * start_up + no_load * hours


def settle_redispatch(day: Day, ledger: Ledger) -> Bools:
    """Returns T x G: whether the unit is under a reactive instruction. Where two overlap, the first is paid."""
    instructed = np.zeros(day.last.dispatch.mw.shape, bool)
    rows = [(row, when) for row, when in day.events("instructions") if row.get("reason") == "reactive"]
    if not rows:
        return instructed
    delivered, paid = as_delivered(day), {item: np.zeros(instructed.shape) for item in ITEMS}
    (losses, greater), conduct = reduction_losses(delivered), conduct_of(delivered)
    lesser = np.zeros(instructed.shape, int)
    for row, asked in rows:
        unit = day.unit(row["unit"])
        when = asked & ~instructed[:, unit] & (day.fleet.status[:, unit] != Status.UNAVAILABLE)
        instructed[when, unit] = True
        if row["action"] == "raise":
            credits, offer = _raised(delivered, unit, when)
            lesser[when, unit] = offer[when]
        else:
            credits = {WATER if day.fleet.hydro[unit] else LOST: losses[:, unit] * when * day.hours}
        if "agreed_amount" in row:
            credits = {item: amounts for item, amounts in credits.items() if item == COMMITMENT}
            credits[AGREED] = ratio(row["agreed_amount"] * asked, asked.sum())
        for item, amounts in credits.items():
            paid[item][:, unit] += amounts
        charge_daily(day, ledger, "reactive_charge", np.sum(list(credits.values()), axis=0), zone_load(day, row))
    used = {LOST: greater, RAISED: lesser, COMMITMENT: lesser}
    for item, amounts in paid.items():
        ledger.pay_units(item, amounts, Working(used[item], conduct.own, conduct.cause) if item in used else None)
    return instructed


def _raised(day: Day, unit: int, when: Bools) -> tuple[dict[str, Floats], Ints]:
    """The credits, on the lesser of the Committed and the Final Offer, and which that was."""
    offers, fleet, lmp = day.last.offers, day.fleet, day.real_time.unit_lmp[:, unit]
    curve, actual, running = offers.curves[:, unit], day.actual_mw[:, unit], when & day.running[:, unit]
    started = running & day.last.terms.starting[:, unit]
    would_be_off = would_be(day, "economic", "offline")[:, unit]
    solely = running & np.logical_or.accumulate(started) & would_be_off & ~day.day_ahead.on[:, unit]

    # A unit that runs for this alone has no minimum output in merit order.
    lowest = fleet.stated_min[:, unit] + day.last.dispatch.regulation[:, unit]
    on_curve = np.clip(curve.output_at(lmp), 0, fleet.stated_max[:, unit])
    economic = np.where(solely, on_curve, np.maximum(day.economic_mw[:, unit], lowest))
    # MW that the Committed Offer had in merit order were not raised for this.
    wanted = np.minimum(day.offers.committed.curves[:, unit].output_at(lmp - PRICE_TIE), fleet.stated_max[:, unit])
    economic, hours = np.maximum(economic, wanted), day.hours * running
    both = day.offers.committed, day.offers.final
    prices = [each.curves[:, unit].price(actual) for each in both]
    offer = offer_used(*prices)
    if day.fleet.hydro[unit]:
        water = hydro_opportunity(np.minimum(economic - actual, 0), lmp, day.hydro_price[:, unit])
        return {WATER: hours * water}, offer
    credits = {RAISED: hours * raised_output_credit(actual, economic, np.minimum(*prices), lmp)}
    if fleet.type[unit] in ("steam", "combined_cycle"):
        fixed = [commitment_credit(started, each.start_up[:, unit], each.no_load[:, unit], day.hours) for each in both]
        credits[COMMITMENT] = solely * np.minimum(*fixed)
        offer = np.where(offer, offer, offer_used(*fixed))
    return credits, offer
