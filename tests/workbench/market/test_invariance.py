"""Seeded cases that combine features, on round numbers. What should change no price must change none."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from tests.cases import make_case, unit
from tests.random_cases import eventful_case
from workbench import clear
from workbench.audit import audit

NAMED = ("name", "unit", "bus", "from_bus", "to_bus")
SIZED = ("eco_min", "eco_max", "ramp_rate", "initial_mw", "reserve_limit_mw", "mw", "no_load_cost", "start_up_cost")


def prices(case, name_of=str):
    rows = clear(case)["lmps"].rows()
    return {(row["market"], row["run"], row["interval"], name_of(row["bus"])): row["lmp"] for row in rows}


def lossless(seed):
    return eventful_case(seed, losses=False, market=("real_time", "day_ahead")[seed % 2])


def renamed(case):
    """Every name sorts the other way round. Also gives the way back."""
    names = sorted({row["name"] for rows in case.tables.values() for row in rows if "name" in row})
    new = {name: f"N{len(names) - index}" for index, name in enumerate(names)}
    tables = {
        table: [row | {column: new[row[column]] for column in NAMED if row.get(column)} for row in rows]
        for table, rows in case.tables.items()
    }
    return replace(case, tables=tables), {after: before for before, after in new.items()}.get


def split(case, name):
    """With two halves in place of one unit."""

    def halves(row):
        half = row | {column: row[column] / 2 for column in (*SIZED, "cold_start_cost") if row.get(column)}
        half |= {"values": [value / 2 for value in row["values"]]} if "values" in row else {}
        half |= {"participant": row.get("participant") or name} if "commitment" in row else {}
        return [half | {key: name + part for key in ("name", "unit") if row.get(key) == name} for part in "ab"]

    def each(rows):
        return [new for row in rows for new in (halves(row) if name in (row.get("name"), row.get("unit")) else [row])]

    return replace(case, tables={table: each(rows) for table, rows in case.tables.items()})


@pytest.mark.parametrize("seed", range(40))
def test_the_audit_passes(seed):
    case = eventful_case(seed)
    assert audit(case, clear(case)) == []


@pytest.mark.parametrize("seed", range(16))
def test_renaming_and_reordering_change_no_price(seed):
    case = lossless(seed)
    other, name_of = renamed(case)
    shuffled = {table: random.Random(seed).sample(rows, len(rows)) for table, rows in other.tables.items()}
    assert prices(replace(other, tables=shuffled), name_of) == approx(prices(case), abs=0.005)


@pytest.mark.parametrize("seed", range(12))
def test_splitting_a_running_unit_and_adding_an_idle_one_change_no_price(seed):
    case = lossless(seed)
    regulating = case.column("regulation_offers", "unit")  # its halves could take a role each
    running = [row["name"] for row in case.rows("units") if row["commitment"] == "committed"]
    whole = next((name for name in running if name.startswith("G") and name not in regulating), "")
    other = split(case, whole) if whole else replace(case, tables=dict(case.tables))
    idle = {"name": "Idle", "bus": "B0", "eco_max": 50, "commitment": "unavailable"}
    other.tables["units"] = [*other.rows("units"), idle]
    other.tables["offer_points"] = [*other.rows("offer_points"), {"unit": "Idle", "mw": 50, "price": 1}]
    assert prices(other) == approx(prices(case), abs=0.005)


def least_cost(units, load, minutes):
    """Every pattern of commitments, each dispatched in merit order."""
    hours, best = minutes / 60, np.inf
    for pattern in product(product((0, 1), repeat=len(load)), repeat=len(units)):
        cost = 0
        for cells, on in zip(units, pattern):
            for first in (at for at in range(len(load)) if on[at] and not (at and on[at - 1])):
                needed = max(round(cells["min_run_min"] / minutes), 1)
                share = min((len(load) - first) / needed, 1) if minutes == 5 else 1
                cost += share * cells["start_up_cost"] if all(on[first : first + needed]) else np.inf
        for at, mw in enumerate(load):
            running = sorted((cells for cells, on in zip(units, pattern) if on[at]), key=lambda cells: cells["price"])
            mw -= sum(cells["eco_min"] for cells in running)
            for cells in running:
                more = np.clip(mw, 0, cells["eco_max"] - cells["eco_min"])
                cost, mw = (
                    cost + hours * ((cells["eco_min"] + more) * cells["price"] + cells["no_load_cost"]),
                    mw - more,
                )
            cost += hours * (500 * mw if mw > 0 else -100_000 * mw)
        best = min(best, cost)
    return best


@pytest.mark.parametrize(("market", "minutes"), [("day_ahead", 60), ("real_time", 5)])
@pytest.mark.parametrize("seed", range(10))
def test_a_tiny_day_costs_what_enumeration_finds(seed, market, minutes):
    draw = random.Random(seed)
    units = [
        unit(name, 100, draw.choice((20, 30, 50)), commitment="economic", eco_min=draw.choice((0, 40, 100)))
        | {"no_load_cost": draw.choice((60, 600)), "start_up_cost": draw.choice((0, 300, 3000))}
        | {"min_run_min": minutes * draw.choice((1, 2))}
        for name in "ABC"
    ]
    load = [draw.choice((30, 100, 150, 220)) for _ in range(3)] + [0]  # so that no start is cut short by the end
    found = clear(make_case([*units, unit("Dear", 300, 500)], load, {"market": market}))["totals"]["production_cost"][0]
    assert found == approx(least_cost(units, load, minutes), abs=0.005)
