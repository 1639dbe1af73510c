"""Credits for output that was moved for reactive support (3.2.3B(b) to (h), (j)). The formulas are in $/h."""

import numpy as np

from solver.arrays import Bools, Floats, ratio
from workbench.market.fleet import Status
from workbench.settlement.day import Day, as_delivered
from workbench.settlement.ledger import Ledger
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
    losses = reduction_losses(delivered) * day.hours
    for row, asked in rows:
        unit = day.unit(row["unit"])
        when = asked & ~instructed[:, unit] & (day.fleet.status[:, unit] != Status.UNAVAILABLE)
        instructed[when, unit] = True
        if row["action"] == "raise":
            credits = _raised(delivered, unit, when)
        else:
            credits = {WATER if day.fleet.hydro[unit] else LOST: losses[:, unit] * when}
        if "agreed_amount" in row:
            credits = {item: amounts for item, amounts in credits.items() if item == COMMITMENT}
            credits[AGREED] = ratio(row["agreed_amount"] * asked, asked.sum())
        for item, amounts in credits.items():
            paid[item][:, unit] += amounts
        charge_daily(day, ledger, "reactive_charge", np.sum(list(credits.values()), axis=0), zone_load(day, row))
    for item, amounts in paid.items():
        ledger.pay_units(item, amounts)
    return instructed


def _raised(day: Day, unit: int, when: Bools) -> dict[str, Floats]:
    offers, fleet, lmp = day.last.offers, day.fleet, day.real_time.unit_lmp[:, unit]
    curve, actual, running = offers.curves[:, unit], day.actual_mw[:, unit], when & day.running[:, unit]
    started = running & day.last.terms.starting[:, unit]
    would_be_off = would_be(day, "economic", "offline")[:, unit]
    solely = running & np.logical_or.accumulate(started) & would_be_off & ~day.day_ahead.on[:, unit]

    # A unit that runs for this alone has no minimum output in merit order.
    lowest = fleet.stated_min[:, unit] + day.last.dispatch.regulation[:, unit]
    on_curve = np.clip(curve.output_at(lmp), 0, fleet.stated_max[:, unit])
    economic = np.where(solely, on_curve, np.maximum(day.economic_mw[:, unit], lowest))
    hours = day.hours * running
    if day.fleet.hydro[unit]:
        return {WATER: hours * hydro_opportunity(np.minimum(economic - actual, 0), lmp, day.hydro_price[:, unit])}
    credits = {RAISED: hours * raised_output_credit(actual, economic, curve.price(actual), lmp)}
    if fleet.type[unit] in ("steam", "combined_cycle"):
        fixed = commitment_credit(started, offers.start_up[:, unit], offers.no_load[:, unit], day.hours)
        credits[COMMITMENT] = solely * fixed
    return credits
