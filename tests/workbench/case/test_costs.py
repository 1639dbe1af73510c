"""Offers built from fuel, markup, and true profit. Each expected amount is worked out beside it."""

import pytest
from pytest import approx

from tests.cases import value
from workbench import Case, CaseError, clear
from workbench.audit import audit
from workbench.case import apply_changes, validate
from workbench.case.costs.building import with_offers
from workbench.studies.offers.offer_changes import raised_offer

CT = {"name": "CT", "eco_max": 100, "fuel": "gas", "heat_rate": 10, "vom": 3}


def case(cells=None, settings=None, points=(), **tables):
    """Coal serves 100 of the 150 MW, and the turbine the rest."""
    units = [{"name": "Coal", "eco_max": 100, "commitment": "committed"}, CT | (cells or {})]
    tables = {"units": units, "fuels": [{"name": "gas", "price": 4}], "loads": [{"name": "Load", "mw": 150}]} | tables
    tables["offer_points"] = [{"unit": "Coal", "mw": 100, "price": 20}, *({"unit": "CT"} | each for each in points)]
    return Case({"market": "day_ahead", "intervals": 1} | (settings or {}), tables)


def profile(table, name, column, values, market="day_ahead"):
    return {"table": table, "name": name, "column": column, "values": values, "market": market}


def lmps(results, market="day_ahead"):
    return results["lmps"].where(run="pricing", market=market).cells("lmp")


@pytest.mark.parametrize(
    ("cells", "points", "lmp"),
    [
        ({}, [], 10 * 4 + 3),
        ({"performance_factor": 1.1}, [], 10 * 1.1 * 4 + 3),
        ({"fuel_price": 5}, [], 10 * 5 + 3),
        ({}, [{"mw": 40, "heat_rate": 8}, {"mw": 100, "heat_rate": 11}], 11 * 4 + 3),
        ({}, [{"mw": 40, "heat_rate": 8}, {"mw": 100}], 10 * 4 + 3),
        ({}, [{"mw": 100, "price": 60}], 60),
        ({"markup": 7}, [], 43 + 7),
        ({"markup": 7}, [{"mw": 100, "price": 60, "schedule": "market"}], 60 + 7),
    ],
)
def test_the_blanks_are_built_and_what_was_typed_stands(cells, points, lmp):
    built = case(cells, points=points)
    results = clear(built)
    assert (lmps(results), audit(built, results)) == (approx([lmp]), [])


@pytest.mark.parametrize(
    ("typed", "fixed"), [({}, 400 + 1350), ({"no_load_cost": 0}, 1350), ({"start_up_cost": 9}, 409)]
)
def test_no_load_and_start_come_from_fuel(typed, fixed):
    cells = {"no_load_fuel": 100, "start_fuel": 200, "start_maintenance": 500, "station_service_cost": 50, "markup": 2}
    results = clear(case(cells, offers=[{"unit": "CT"} | typed]))
    assert value(results, "profits", "true_cost", unit="CT") == approx(50 * 43 + fixed)
    assert value(results, "profits", "cost", unit="CT") == approx(50 * 45 + fixed)


def test_profiles_of_fuel_and_markup_reach_both_markets():
    profiles = [profile("fuels", "gas", "price", [4, 6]), profile("units", "CT", "markup", [0] * 23 + [9], "real_time")]
    results = clear(case({}, {"market": "operating_day", "intervals": 2}, profiles=profiles))
    assert (lmps(results), lmps(results, "real_time")) == (approx([43, 63]), approx([43] * 12 + [63] * 11 + [72]))
    costs = results["schedules"].where(market="real_time", run="dispatch", unit="CT")["true_cost"]
    assert costs.sum() == approx(value(results, "profits", "true_cost", unit="CT")) == approx(50 * (43 + 63))


def test_a_typed_profile_stands_against_a_fuel_profile():
    profiles = [profile("fuels", "gas", "price", [9] * 12, "real_time"), profile("offer_points", "CT", "price", [55])]
    results = clear(case({}, {"market": "operating_day"}, [{"mw": 100}], profiles=profiles))
    assert lmps(results, "real_time") == approx([55] * 12)


def test_offering_under_cost_shows_the_true_loss():
    results = clear(case({"markup": -30}))  # at $13 it runs flat out, and coal sets $20
    assert value(results, "profits", "profit", unit="CT") == approx(100 * (20 - 13))
    assert value(results, "profits", "true_profit", unit="CT") == approx(100 * (20 - 43))


def test_a_cap_level_is_not_the_true_cost():
    results = clear(case(offer_caps=[{"unit": "CT"}]))
    assert value(results, "profits", "true_cost", unit="CT") == approx(50 * 43)


def test_the_screens_use_the_same_fuel():
    dear = {"fuels": [{"name": "gas", "price": 150}]}
    assert lmps(clear(case(**dear))) == approx([1503])
    assert lmps(clear(case(points=[{"mw": 100, "price": 1900}], **dear))) == approx([1000])  # over 1,500 x 1.1 + 100


def test_building_twice_changes_nothing():
    built = with_offers(validate(case({"markup": 5})))
    assert with_offers(built) is built


def test_dragging_a_built_offer_moves_its_markup():
    assert raised_offer(validate(case({"markup": 5})), "CT", "market", 2) == {"units.CT.markup": 7}


@pytest.mark.parametrize(
    ("cells", "points", "words"),
    [
        ({"fuel": "gaz"}, [], r"CT.*'gaz' is not in fuels.*gas"),
        ({"fuel": None}, [], "CT.*needs a fuel or a fuel_price"),
        ({"heat_rate": 10500}, [], "CT.*heat_rate.*10500"),
        ({"heat_rate": None}, [{"mw": 100}], "CT.*price.*required"),
        ({}, [{"mw": 40, "heat_rate": 11}, {"mw": 100}], "CT.*falls by 4 from 40 MW to 100 MW"),
        ({}, [{"mw": 100, "heat_rate": 9, "schedule": "market", "price": 5}], "CT.*belongs on the cost schedule"),
    ],
)
def test_costs_that_cannot_be_built_are_refused(cells, points, words):
    with pytest.raises(CaseError, match=words):
        validate(case(cells, points=points))


def test_markup_on_a_lone_market_schedule_is_no_cost():
    results = clear(case({"heat_rate": None, "markup": 9}, points=[{"mw": 100, "price": 40, "schedule": "market"}]))
    assert value(results, "profits", "true_profit", unit="CT") == approx(50 * 9)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"offer_points.*.price": "*1.2"}, "no effect on CT"), ({"units.CT.start_maintenance": 500}, "moved no offer")],
)
def test_a_change_that_misses_a_built_or_typed_cost_says_so(change, words):
    results = clear(apply_changes(case(offers=[{"unit": "CT", "start_up_cost": 5}]), change))
    assert any(words in notice.text for notice in results.notices)


def test_dearer_fuel_says_that_a_typed_profile_did_not_move():
    typed = case(points=[{"mw": 100}], profiles=[profile("offer_points", "CT", "price", [55])])
    results = clear(apply_changes(typed, {"fuels.gas.price": "*1.2"}))
    assert any("moved no offer" in notice.text for notice in results.notices)


def test_an_unreadable_fuel_price_is_the_only_problem_named():
    with pytest.raises(CaseError) as refusal:
        validate(case({"fuel_price": "n/a"}, fuels=[]))
    assert [problem.columns for problem in refusal.value.problems] == [("fuel_price",)]
