from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.cases import cleared, make_case, turbine, unit, value
from workbench import clear
from workbench.audit import audit
from workbench.results import ResultTable

DAY_AHEAD, DEAR = {"market": "day_ahead"}, unit("Dear", 500, 100)
SLOW = unit("Slow", 200, 20, ramp_rate=0.5, initial_mw=200)


def mw(results, name="Slow", column="mw"):
    return results["schedules"].where(run="dispatch", unit=name).cells(column)


def maximum(values):
    return [{"table": "units", "name": "Slow", "column": "eco_max", "values": values}]


@pytest.mark.parametrize("market", ["real_time", "day_ahead"])
@pytest.mark.parametrize("left", [0, 80])
def test_an_outage_and_a_falling_maximum_hold_at_once(market, left):
    outage = [{"unit": "Slow", "first_interval": 2, "eco_max": left}]
    for tables in ({"outages": outage}, {"profiles": maximum([200, left])}):
        assert mw(cleared([SLOW, DEAR], [250, 250], {"market": market}, **tables)) == [200, left]


def test_a_falling_maximum_is_no_licence_to_fall_further():
    # From 130 it could reach 100, but not the 90 that the cheap unit would leave it.
    units = [SLOW | {"initial_mw": 160}, unit("Cheap", 500, 5)]
    assert mw(cleared(units, [300, 300], DAY_AHEAD, profiles=maximum([200, 110]))) == [130, 100]


def test_a_restart_is_never_under_eco_min():
    climbing = SLOW | {"commitment": "economic", "eco_min": 150, "initial_mw": 10, "minutes_online": 600}
    assert mw(cleared([climbing, DEAR], [0, 100, 160], DAY_AHEAD)) == [0, 0, 160]


@pytest.mark.parametrize(("lead_min", "first"), [(630, 0), (631, 1), (750, 2)])
def test_a_day_ahead_start_waits_for_its_lead_time_from_half_past_one(lead_min, first):
    units = [unit("Slow", 200, 20, commitment="economic", eco_min=10, start_up_min=lead_min), DEAR]
    assert mw(cleared(units, [100] * 3, DAY_AHEAD)) == [0] * first + [100] * (3 - first)


@pytest.mark.parametrize(("market", "minutes"), [("real_time", 5), ("day_ahead", 60)])
def test_a_unit_inside_its_minimum_down_time_holds_no_reserve(market, minutes):
    words = [{"table": "units", "name": "CT", "column": "commitment", "values": ["committed"] + ["offline"] * 3}]
    units = [DEAR | {"reserve_limit_mw": 0}, turbine(start_up_min=5, min_down_min=2 * minutes)]
    needs = [{"service": "primary", "mw": 100}]
    results = cleared(units, [100] * 4, {"market": market}, profiles=words, reserve_requirements=needs)
    assert mw(results, "CT", "non_synchronized_mw") == [0, 0, 0, 100]


def test_equal_bids_and_imports_share_pro_rata():
    bids = [{"name": name, "kind": "demand", "mw": size, "price": 35} for name, size in (("A", 60), ("B", 100))]
    results = cleared([unit("G", 180, 20)], [100], DAY_AHEAD, bids=bids)
    assert results["trades"].where(run="dispatch").cells("mw") == approx([30, 50])
    imports = [{"name": "In", "kind": "import", "mw": 300, "price": 20}]
    assert value(cleared([unit("G", 100, 20)], 100, transactions=imports), "trades", "mw", run="dispatch") == approx(75)


CELL = unit("Cell", 50, 500, type="battery", storage_mwh=10, initial_mwh=0)
LATE = unit("Late", 100, 500, commitment="economic", eco_min=1, start_up_min=2000)
RESTING = turbine(commitment="offline", start_up_min=5, min_down_min=60, minutes_offline=5)


@pytest.mark.parametrize(
    ("name", "cells", "words"),
    [
        ("Slow", {"mw": 195}, "over its maximum"),
        ("Cell", {"mw": 5}, "beyond empty or full"),
        ("Cell", {"stored_mwh": 3}, "does not follow its output"),
        ("Cell", {"synchronized_mw": 5}, "lacks the energy"),
        ("Late", {"commitment": 1, "mw": 1}, "sooner than its lead time"),
        ("CT", {"non_synchronized_mw": 50}, "inside its minimum down time"),
    ],
)
@pytest.mark.parametrize("market", ["real_time", "day_ahead"])
def test_the_audit_notices(market, name, cells, words):
    case = make_case(
        [SLOW, DEAR, CELL, LATE, RESTING], [250], {"market": market}, outages=[{"unit": "Slow", "eco_max": 80}]
    )
    results = clear(case)
    table = results["schedules"]
    wrong = {column: np.where(table["unit"] == name, cell, table[column]) for column, cell in cells.items()}
    tables = results.tables | {"schedules": ResultTable("schedules", table.columns | wrong)}
    assert audit(case, results) == []
    assert words in " ".join(audit(case, replace(results, tables=tables)))


@pytest.mark.parametrize("market", ["real_time", "day_ahead"])
def test_the_audit_notices_a_start_that_was_missed(market):
    def case(commitment):
        return make_case([unit("Oil", 200, 900), turbine(commitment=commitment)], [130] * 3, {"market": market})

    assert "starting it would have cut the cost" in " ".join(audit(case("economic"), clear(case("offline"))))


def test_the_audit_notices_a_start_that_foresaw_an_outage():
    def case(lead_min):
        units = [unit("Base", 100, 20), unit("Oil", 200, 900), turbine(commitment="economic", start_up_min=lead_min)]
        return make_case(units, [90] * 6, outages=[{"unit": "Base", "first_interval": 2}])

    assert "answers an outage sooner" in " ".join(audit(case(120), clear(case(10))))


def test_the_audit_notices_a_store_that_stands_idle():
    def case(charge_mw):
        cell = CELL | {"price": 0, "charge_mw": charge_mw}
        return make_case([unit("Base", 100, 20), DEAR, cell], [50, 150], DAY_AHEAD)

    assert "buying earlier" in " ".join(audit(case(50), clear(case(0))))
