import pytest
from pytest import approx

from tests.cases import cleared, make_case, unit, value
from workbench.studies.explain.entry import explain_price
from workbench.studies.explain.explanation import Question

STEPS = unit("G", 300, [(150, 10), (300, 100)])
NO_STEP = {"synchronized_extension_mw": 0}


def battery(mwh=200, price=0, **cells):
    return unit("Cell", 50, price, type="battery", storage_mwh=mwh, **cells)


def of_cell(results, column, market="real_time"):
    return results["schedules"].where(market=market, run="dispatch", unit="Cell").cells(column)


def test_real_time_keeps_to_the_day_ahead_schedule_on_a_tie():
    results = cleared(
        [STEPS, battery(initial_mwh=0, round_trip_efficiency=0.8)], [100, 170], {"market": "operating_day"}
    )
    assert of_cell(results, "mw") == approx([-25] * 12 + [20] * 12)
    assert of_cell(results, "stored_value", "day_ahead") == approx([10 / 0.8] * 2)


def test_it_sells_at_its_offer_plus_the_value_of_its_energy():
    outage = [{"unit": "G", "eco_max": 70}]
    results = cleared([unit("G", 200, 20), battery(price=5)], [100], {"market": "operating_day"}, outages=outage)
    assert of_cell(results, "mw") == approx([30] * 12)
    assert value(results, "lmps", "lmp", market="real_time", run="pricing", interval=1) == 25


def test_a_full_store_that_missed_its_sale_does_not_charge():
    units, outage = [STEPS, battery(50, initial_mwh=50)], [{"unit": "Cell", "last_interval": 12}]
    assert set(of_cell(cleared(units, [250, 50], {"market": "operating_day"}, outages=outage), "mw")) == {0}


@pytest.mark.parametrize("market", ["day_ahead", "operating_day"])
def test_it_does_not_burn_energy_at_a_negative_price(market):
    units = [unit("Wind", 200, -30), battery(initial_mwh=200, round_trip_efficiency=0.8)]
    assert set(cleared(units, [100], {"market": market})["totals"].cells("production_cost")) == {-3000}


def test_running_empty_overrides_its_ramp():
    results = cleared([STEPS, battery(initial_mwh=5, ramp_rate=1, initial_mw=50)], [100] * 3)
    assert of_cell(results, "mw") == approx([50, 10, 0])


@pytest.mark.parametrize(("mwh", "held"), [(0, 0), (5, 10), (100, 50)])
def test_reserve_is_what_it_can_sustain_for_thirty_minutes(mwh, held):
    units, needs = (
        [STEPS | {"reserve_limit_mw": 0}, battery(price=60, initial_mwh=mwh)],
        [{"service": "synchronized", "mw": 80}],
    )
    assert of_cell(cleared(units, 100, NO_STEP, reserve_requirements=needs), "synchronized_mw") == approx([held])


def test_charging_that_it_can_stop_is_reserve():
    needs = [{"service": "synchronized", "mw": 30}]
    units = [STEPS | {"reserve_limit_mw": 0}, battery(price=60, initial_mwh=0)]
    results = cleared(units, [100], NO_STEP | {"market": "day_ahead"}, reserve_requirements=needs)
    assert of_cell(results, "mw", "day_ahead") == approx([-30])
    assert value(results, "reserve_prices", "price", run="pricing", product="synchronized") == 10


@pytest.mark.parametrize(("mwh", "mw"), [(0, 0), (2, 8), (100, 20), (199, 4)])
def test_regulation_needs_a_quarter_of_an_hour_each_way(mwh, mw):
    tables = {
        "reserve_requirements": [{"service": "regulation", "mw": 20}],
        "regulation_offers": [{"unit": "Cell", "mw": 30}],
    }
    assert of_cell(cleared([STEPS, battery(price=5000, initial_mwh=mwh)], 100, **tables), "regulation_mw") == approx(
        [mw]
    )


def test_an_explanation_shows_the_charging():
    case = make_case(
        [STEPS, battery(initial_mwh=0, round_trip_efficiency=0.8)], [100, 170], {"market": "operating_day"}
    )
    ahead = explain_price(case, Question("day_ahead", 2, "System"))
    assert "Cell charges 1.25 MW more in hour 1" in ahead.sentence
    now = explain_price(case, Question("real_time", 13, "System"))
    assert [(move.label, move.amount) for move in now.moves if move.amount] == [("Cell: stored energy", approx(12.5))]
