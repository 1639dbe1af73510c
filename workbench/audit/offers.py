"""The offers, read straight from the case."""

from collections import defaultdict

import numpy as np

from workbench.audit.run import Array, Run


def offer_prices(run: Run, mw: Array) -> Array:
    """Each unit's incremental offer at an output (intervals x units), straight from its points."""
    rows, given = run.case.rows("offer_points"), run.given("offer_points", "price")
    points = defaultdict(list)
    for index in sorted(range(len(rows)), key=lambda index: rows[index]["mw"]):
        points[rows[index]["unit"], rows[index].get("schedule", "cost")].append(index)
    for level in run.results["offer_cap_levels"].rows():
        given[:, points[level["unit"], "cost"][level["point"] - 1]] += level["cap"] - level["cost"]
    sloped = {(row["unit"], row.get("schedule", "cost")) for row in run.case.rows("offers") if row.get("sloped")}
    schedules = run.results["schedules"].where(market=run.market, run=run.name)
    listed = schedules.distinct("unit")
    schedule = dict(zip(listed, schedules["offer_schedule"].reshape(run.count, -1).T))
    place, prices = {name: index for index, name in enumerate(run.units)}, np.zeros_like(mw)
    for (unit, kind), own in points.items():
        when, at = np.flatnonzero(schedule[unit] == kind), np.array([rows[index]["mw"] for index in own])
        output, price = mw[when, place[unit], None], given[when][:, own]
        after = np.minimum(np.searchsorted(at, output), len(at) - 1)
        value = np.take_along_axis(price, after, 1)
        if (unit, kind) in sloped:
            before = np.maximum(after - 1, 0)
            back = np.clip((at[after] - output) / np.maximum(at[after] - at[before], 1e-12), 0, 1)
            value = value - back * (value - np.take_along_axis(price, before, 1))
        prices[when, place[unit]] = value[:, 0]
    if run.name == "pricing":
        cap = run.found("composite_offers", "incremental", "unit", run.units)
        return np.where(mw <= run.limits[1], np.minimum(prices, cap), prices)
    return prices
