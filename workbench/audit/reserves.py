"""Audits who holds reserve, and the requirements and prices that follow."""

import numpy as np

from workbench.audit.offers import offer_prices
from workbench.audit.run import MW, PRICE, Array, Faults, Run, faults

_PRODUCTS = ("synchronized", "non_synchronized", "secondary")
_SERVICES = ("synchronized", "primary", "thirty_minute")
_UNLIMITED = 1e12  # MW a minute; finite, so that no time at all gives no MW


def shares_ramp(run: Run) -> bool:
    return run.market == "day_ahead" and run.case.setting("reserve_shares_ramp")


def capability(run: Run, online: bool) -> tuple[Array, Array]:
    """The most that each unit can give in ten minutes and in thirty, leaving headroom aside."""
    ramp, (low, high) = np.minimum(run.fixed("units", "ramp_rate", np.inf), _UNLIMITED), run.limits
    barred = (run.asked == "unavailable") | run.last_resort
    limit = np.where(barred, 0, run.given("units", "reserve_limit_mw", np.inf))
    unstated = np.where(run.fixed("units", "type") == "load_response", 0, np.inf)
    start_up = run.fixed("units", "start_up_min")
    lead = run.fixed("units", "notification_min") + np.where(np.isnan(start_up), unstated, start_up)

    def within(minutes: float) -> Array:
        if online:
            return limit if shares_ramp(run) else np.minimum(ramp * minutes, limit)
        reach = np.where(ramp == _UNLIMITED, high, low + ramp * np.maximum(minutes - lead, 0))
        return np.clip(np.minimum(reach, high), 0, limit) * (lead <= minutes)

    return within(run.case.setting("primary_response_min")), within(run.case.setting("secondary_response_min"))


def _condensing(run: Run) -> Array:
    """Its synchronized MW whenever it is off. NaN where it is not asked to condense."""
    mw = np.full((run.count, len(run.units)), np.nan)
    for row, when in run.events("condensing"):
        mw[when, run.units.index(row["unit"])] = row.get("synchronized_mw", 0)
    return np.where(run.asked == "unavailable", np.nan, mw)


def holdings(run: Run) -> Faults:
    synchronized, non_synchronized, secondary = (run.schedule(f"{product}_mw") for product in _PRODUCTS)
    on = run.schedule("commitment")
    if run.fully_relaxed:
        return  # a unit can then be partly on and partly off
    responds, condensing = run.fixed("units", "type") == "load_response", _condensing(run)
    running, on = run.running | responds, np.where(responds, 1, on)
    online, offline = capability(run, True), capability(run, False)
    consuming = responds & ~np.isin(run.asked, ("committed", "self_scheduled"))
    ten, thirty = (np.where(running & ~consuming, *pair) for pair in zip(online, offline))
    condenses = ~np.isnan(condensing) & ~running
    synchronized = synchronized - np.where(condenses, condensing, 0)
    yield from faults(
        condenses & (np.abs(synchronized) + non_synchronized + secondary > MW), run.units, "not a condenser's reserve"
    )
    total = synchronized + non_synchronized + secondary
    yield from faults(np.where(running, non_synchronized, synchronized) > MW, run.units, "the wrong kind of reserve")
    too_much = (synchronized + non_synchronized > ten + MW) | (total > thirty + MW)
    yield from faults(too_much, run.units, "too much reserve")
    resting = np.where(run.was_on, 0, run.minutes_in_state) < run.minimum_times[1] - 1e-6
    yield from faults(~running & resting & (total > MW), run.units, "it holds reserve inside its minimum down time")
    top = np.maximum(run.limits[1], run.schedule("mw", "dispatch"))
    regulation = run.schedule("regulation_mw")
    under = (run.schedule("mw") - regulation < on * run.limits[0] - MW) & ~run.stores & ~responds
    yield from faults((regulation > MW) & (under | (secondary > MW)), run.units, "it cannot regulate like that")
    over = run.schedule("mw") + total + regulation - on * top
    yield from faults(running & (over > MW), run.units, "output and reserve pass eco_max", over)


def requirements(run: Run) -> Faults:
    """What is cleared is what the units hold, and its price is where the demand curve says."""
    table = run.results["requirements"].where(market=run.market, run=run.name)
    for zone in table.distinct("zone"):
        members = (run.zone_of_unit == zone) | (zone == "RTO")
        for depth, service in enumerate(_SERVICES):
            if not len(rows := table.where(zone=zone, service=service)):
                continue
            by_unit = np.sum([run.schedule(f"{product}_mw") for product in _PRODUCTS[: depth + 1]], axis=0)
            held = by_unit @ members
            if service == "thirty_minute" and run.market == "day_ahead" and run.case.setting("tiered_reserve"):
                responding = by_unit @ (members & (run.fixed("units", "type") == "load_response"))
                held -= np.maximum(responding - run.case.setting("dasr_load_response_share") * rows["required_mw"], 0)
            required, extended = rows["required_mw"], rows["required_mw"] + rows["extension_mw"]
            steps = [rows["penalty_factor"], rows["extension_penalty"]]
            least = np.select([held < required - MW, held < extended - MW], steps)
            most = np.select([held < required + MW, held < extended + MW], steps)
            off_curve = (rows["shadow_price"] < least - PRICE) | (rows["shadow_price"] > most + PRICE)
            name = [f"{service} in {zone}"]
            yield from faults((np.abs(held - rows["cleared_mw"]) > MW)[:, None], name, "not what the units hold")
            yield from faults(off_curve[:, None], name, "its shadow price is off its demand curve")


def _most_given_up(run: Run) -> Array:
    """A bound on what any unit that is held off gives up for each MW of its non-synchronized reserve."""
    mw = run.schedule("non_synchronized_mw") * (run.asked == "economic")
    if not mw.any():
        return np.zeros(run.count)
    lmp = run.found("lmps", "uncapped_lmp", "bus", run.buses)[:, run.bus_of("units")]
    margin = (lmp - offer_prices(run, 0 * mw)) * run.limits[1] - np.minimum(run.fixed("offers", "no_load_cost"), 0).min(
        initial=0
    )
    return np.where(mw > 0, margin / np.maximum(mw, 1e-9), 0).max(axis=1, initial=0)


def prices(run: Run) -> Faults:
    wanted = run.results["requirements"].where(market=run.market, run=run.name)
    table = run.results["reserve_prices"].where(market=run.market, run=run.name)
    held_off = _most_given_up(run)
    for zone in table.distinct("zone"):
        for depth, product in enumerate(_PRODUCTS):
            served = wanted.select(
                np.isin(wanted["zone"], ("RTO", zone)) & np.isin(wanted["service"], _SERVICES[depth:])
            )
            total = np.bincount(served["interval"] - 1, served["shadow_price"], run.count)
            rows = table.where(zone=zone, product=product)
            least, most = (
                np.minimum(price, rows["cap"]) for price in (total, np.maximum(total, held_off * (depth < 2)))
            )
            wrong = (rows["price"] < least - PRICE) | (rows["price"] > most + PRICE)
            yield from faults(wrong[:, None], [f"{product} in {zone}"], "not the capped sum of its shadow prices")


CHECKS = (holdings, requirements, prices)
