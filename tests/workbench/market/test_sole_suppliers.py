"""However the limit shows itself, a sole supplier behind it sets its $50 cost, and not its $500 offer."""

from dataclasses import replace

import pytest

from tests.cases import cleared, line, make_case, unit, value
from workbench import clear
from workbench.audit import audit

BASE, AB = unit("Base", 1000, 20, bus="A"), line("A", "B", limit_mw=100)
BUSES = [{"name": name} for name in "ABC"]
MARKETS = pytest.mark.parametrize("market", ["real_time", "day_ahead", "operating_day"])


def sole(name="M", bus="B", cost=50, offer=500, **cells):
    return unit(name, cells.pop("eco_max", 200), cost, bus=bus, market={"price": offer}, **cells)


def link(ends, mw):
    return {"name": ends, "from_bus": ends[0], "to_bus": ends[1], "max_mw": mw}


def prices(results, bus="B", **where):
    return results["lmps"].where(run="pricing", bus=bus, **where).cells("lmp")


@MARKETS
def test_its_minimum_leaves_the_line_slack(market):
    turbine = sole(eco_max=50, eco_min=50, type="combustion_turbine", commitment="economic", min_run_min=60)
    assert set(prices(cleared([BASE, turbine], {"A": [300], "B": [120]}, {"market": market}, lines=[AB]))) == {50}


def test_a_unit_that_is_not_fast_start_is_capped_though_it_sets_no_price():
    results = cleared([BASE, sole(eco_min=50, commitment="economic")], {"A": 300, "B": 120}, lines=[AB])
    assert value(results, "schedules", "offer_schedule", run="dispatch", unit="M") == "cost"


def test_it_idled_day_ahead():
    more = [{"table": "loads", "name": "Load B", "column": "mw", "market": "real_time", "values": [150] * 12}]
    units, load = [BASE, sole(commitment="economic", min_run_min=60)], {"A": [600], "B": [90]}
    results = cleared(units, load, {"market": "operating_day"}, lines=[AB], profiles=more)
    assert set(prices(results, market="real_time")) == {50}


@MARKETS
@pytest.mark.parametrize(
    "network",
    [
        {"dc_lines": [link("AB", 100), link("BC", 900)]},
        {"dc_lines": [link("CB", 900)], "lines": [AB]},
        {"dc_lines": [link("BA", 100)], "lines": [line("B", "C")]},
        {"lines": [AB, line("B", "C", limit_mw=101)]},
    ],
)
def test_dc_lines_and_lines_in_series(market, network):
    results = cleared([BASE, sole(bus="C")], {"A": [600], "C": [150]}, {"market": market}, buses=BUSES, **network)
    assert set(prices(results, "C")) == {50}


@MARKETS
def test_a_second_line_fills_after_the_first_capping(market):
    units, lines = [BASE, sole(cost=30, offer=400), sole("N", "C", offer=300)], [AB, line("B", "C", limit_mw=50)]
    results = cleared(units, {"A": [600], "B": [150], "C": [100]}, {"market": market}, lines=lines)
    assert (set(prices(results)), set(prices(results, "C"))) == ({30}, {50})


def test_a_day_ahead_cap_lasts_for_its_commitment_within_its_day():
    def schedules(start):
        units = [BASE, sole(commitment="economic", eco_min=10, min_run_min=180)]
        load = {"A": [600] * 5, "B": [150, 50, 50, 50, 50]}
        results = cleared(units, load, {"market": "day_ahead", "start": start}, lines=[AB])
        return results["schedules"].where(run="dispatch", unit="M").cells("offer_schedule"), results.notices[0].text

    assert schedules("2026-07-15T00:00")[0] == ["cost"] * 3 + ["market"] * 2
    assert "in 3 day-ahead hours" in schedules("2026-07-15T00:00")[1]
    assert schedules("2026-07-15T22:00")[0] == ["cost"] * 2 + ["market"] * 3


def crossing(count):
    big = [
        sole(f"Big{n}", cost=[(100, 120), (200, 400)], offer=[(100, 121), (200, 390)], participant="P")
        for n in range(count)
    ]
    small = sole("Small", cost=[(50, 30), (100, 900)], offer=[(50, 100), (100, 110)], eco_max=100, participant="P")
    return make_case(
        [BASE | {"eco_max": 2000}, *big, small], {"A": [1000], "B": [190]}, {"market": "day_ahead"}, lines=[AB]
    )


def test_every_capped_unit_is_tried_on_both_schedules():
    assert value(clear(crossing(6)), "totals", "production_cost", run="dispatch") == 22_000 + 50 * 30 + 40 * 120


def test_units_that_there_was_no_time_to_try_are_named(monkeypatch):
    clock = iter([0, *[1e9] * 99])
    monkeypatch.setattr(
        "workbench.market.mitigation.day_ahead.time", type("Clock", (), {"monotonic": lambda: next(clock)})
    )
    assert any("tried on both schedules: Big0 and Small" in notice.text for notice in clear(crossing(1)).notices)


def test_the_audit_notices_a_limit_that_was_not_tested():
    case = make_case([BASE, sole()], {"A": 600, "B": 150}, lines=[AB])
    untested = clear(replace(case, settings={"mitigation": False}))
    assert "A-B: it has a price, but its suppliers were not tested" in " ".join(audit(case, untested))
