"""Regulation (3.2.2), worked by hand."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import line, make_case, unit
from tests.workbench.settlement.ledgers import ledger_of, paid, totals
from workbench.case import find_problems
from workbench.rules import regulation
from workbench.settlement.regulation import accuracy, charges, credits, settle_regulation

# Twelve five-minute intervals make an hour, so $/h are $. Cheap holds back 10 MW and loses 35 - 20 on each.
FLEET = [unit("Cheap", 100, 20), unit("Dear", 300, 35)]
OFFER = {"unit": "Cheap", "mw": 20, "capability_offer": 4, "performance_offer": 1}
REQUIRED = [{"service": "regulation", "mw": 10}]
LOADS = [{"name": "Town", "mw": 50}]
WAVE = np.tile(np.repeat([10.0, -10.0], 15), 12)
ONE_HOUR = np.zeros(12, int)


def case(units=FLEET, load=150, settings=None, **tables):
    tables = {"regulation_offers": [OFFER], "reserve_requirements": REQUIRED, "loads": LOADS} | tables
    return make_case(units, load, {"intervals": 12, "mitigation": False} | (settings or {}), **tables)


def settled(*args, **kwargs):
    return ledger_of(settle_regulation, case(*args, **kwargs))[0]


def record(response, **cells):
    return [{"unit": "Cheap", "signal": list(WAVE), "response": list(response), **cells}]


def test_formulas():
    assert credits.capability_credit(10, 30, 4, 0.9) == approx(234)
    assert credits.performance_credit(10, 4, 3, 0.9) == approx(108)
    assert credits.credit_above_price(50, 150, np.array([180, 250])).tolist() == [20, 0]
    assert regulation.set_point(np.array([100, 60, 20]), 20, 100, 10).tolist() == [90, 60, 30]
    assert regulation.opportunity_cost(-10, 20, 26) == 60
    assert regulation.spill_opportunity_cost(10, np.array([35, -5])).tolist() == [350, 0]
    lmp, scheduled = np.array([40, 25, 40, 25]), np.array([True, True, False, False])
    assert regulation.hydro_opportunity_cost(10, lmp, 30, scheduled).tolist() == [100, 0, 0, 50]
    owed = charges.obligation(np.array([20.0]), np.array([[300.0, 100]]), np.array([[-4, 4]]))
    assert owed.tolist() == [[11, 9]]


@pytest.mark.parametrize(("response", "score"), [(WAVE, 1), (WAVE * 0.7, 2.7 / 3), (WAVE * 0, 0)])
def test_accuracy_is_the_mean_of_three_scores(response, score):
    assert accuracy.accuracy_score(WAVE, response, ONE_HOUR) == approx(score)


def test_a_minute_late_costs_a_fifth_of_the_delay_score():
    # Six samples after each of two reversals are 20 MW out: a mean error of 8 MW on a signal of 10.
    assert accuracy.accuracy_score(WAVE, np.roll(WAVE, 6), ONE_HOUR) == approx((1 + 0.8 + 0.2) / 3)


def test_errors_are_scaled_by_the_hours_own_signal():
    signal = np.repeat([10.0, 30.0, 5.0], 30)
    assert accuracy.accuracy_score(signal, signal + 2, np.array([0, 0, 1])) == approx([0.9, 0.9, 0.6])


@pytest.mark.parametrize(
    "settings", [{}, {"market": "day_ahead", "intervals": 1}, {"market": "operating_day", "intervals": 1}]
)
def test_the_marginal_unit_is_paid_its_offer_and_opportunity_cost_once(settings):
    ledger = settled(settings=settings)
    assert totals(ledger) == approx(
        {"regulation_capability": 190, "regulation_performance": 10, "regulation_charge": -200}
    )
    assert paid(ledger, "regulation_charge") == approx({"Load": -150, "Town": -50})


def test_a_lower_score_moves_money_from_the_price_to_the_make_whole():
    ledger = settled(regulation_signals=record(WAVE * 0.7))
    assert paid(ledger, "regulation_capability") == approx({"Cheap": 171})
    assert paid(ledger, "regulation_opportunity_cost_charge") == approx({"Load": -15, "Town": -5}, abs=1e-4)


def test_a_unit_that_does_not_follow_earns_nothing():
    ledger = settled(regulation_signals=record(WAVE * 0))
    assert totals(ledger) == {}
    assert "Cheap earns no regulation credit" in ledger.notices[0]


def test_a_dynamic_signal_earns_its_mileage_ratio():
    ledger = settled(settings={"dynamic_mileage": 3}, regulation_offers=[OFFER | {"signal": "dynamic"}])
    assert paid(ledger, "regulation_performance") == approx({"Cheap": 10 * 3 * 3})


def test_a_bilateral_moves_the_obligation():
    ledger = settled(regulation_bilaterals=[{"seller": "Dear", "buyer": "Load", "mw": 5}])
    assert paid(ledger, "regulation_charge") == approx({"Load": -50, "Town": -50, "Dear": -100})


def test_self_supply_earns_only_the_price_and_escapes_the_charge_above_it():
    # Each gives 5 MW at $20. Own covers Town's 2.5 MW obligation; Cheap, scoring 0.9, is $10 short.
    ledger = settled(
        [*FLEET, unit("Own", 50, 20, participant="Town")],
        regulation_offers=[OFFER | {"mw": 5}, OFFER | {"unit": "Own", "mw": 5.001, "capability_offer": 4.000001}],
        regulation_signals=record(WAVE * 0.7) + record(WAVE * 0.7, unit="Own"),
        regulation_self_supply=[{"unit": "Own"}],
    )
    assert paid(ledger, "regulation_opportunity_cost") == approx({"Cheap": 10}, abs=0.005)
    assert paid(ledger, "regulation_opportunity_cost_charge") == approx({"Load": -10}, abs=0.005)


def test_three_shoulder_intervals_on_each_side_of_a_regulating_hour():
    hours = {"table": "reserve_requirements", "name": "regulation/RTO", "column": "mw"}
    ledger = settled(settings={"intervals": 36}, profiles=[hours | {"values": [0] * 12 + [10] * 12 + [0] * 12}])
    above = ledger.of_units("regulation_opportunity_cost")[:, 0]
    assert above[[12, 23]] == approx(3 * 10 * 15 / 12, abs=1e-4)
    assert above.sum() == approx(75, abs=1e-4)


@pytest.mark.parametrize(
    ("cells", "earned"),
    [
        ({"type": "hydro", "spilling": True}, 50 + 10 * 35),
        ({"type": "hydro"}, 50),
        ({"market": {"price": 12}, "elects_cost": True}, 50 + 10 * (35 - 12)),
    ],
)
def test_opportunity_cost_by_kind_of_unit(cells, earned):
    ledger = settled([unit("Cheap", 100, 20, **cells), FLEET[1]])
    assert ledger.of_units(*ledger.by_unit).sum() == approx(earned, abs=1e-4)


def test_a_sub_zones_requirement_is_charged_to_its_own_load():
    ledger = settled(
        [row | {"bus": "A"} for row in FLEET],
        {"A": 150, "B": 50},
        loads=[],
        buses=[{"name": "A", "reserve_zone": "East"}, {"name": "B"}],
        lines=[line("A", "B")],
        reserve_requirements=[REQUIRED[0] | {"zone": "East"}, REQUIRED[0] | {"mw": 5}],
    )
    assert paid(ledger, "regulation_charge") == approx({"Load A": -200})


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"regulation_signals": record(WAVE[:65])}, ("Cheap", "gap from value 66, in interval 3")),
        ({"regulation_signals": record(["lost", *WAVE[1:]])}, ("Cheap", "'lost' at value 1, in interval 1")),
        ({"regulation_signals": record(WAVE, first_interval=2)}, ("runs to interval 13",)),
        ({"regulation_signals": record(WAVE) + record(WAVE, first_interval=5)}, ("row 1 already covers interval 5",)),
        ({"regulation_self_supply": [{"unit": "Dear"}]}, ("Dear", "no row in regulation_offers")),
        ({"regulation_bilaterals": [{"seller": "Deer", "buyer": "Load", "mw": 1}]}, ("'Deer' is not a participant",)),
    ],
)
def test_bad_inputs_are_refused_by_name_and_place(tables, words):
    text = " ".join(map(str, find_problems(case(**tables))))
    assert all(word in text for word in words), text


@pytest.mark.parametrize("seed", range(4))
def test_on_random_days_regulation_is_funded_and_covers_its_offers(seed):
    rng = np.random.default_rng(seed)
    kinds = ("steam", "hydro", "combustion_turbine", "load_response")
    units = [unit(kind, 100, [(50, rng.uniform(5, 20)), (100, rng.uniform(20, 50))], type=kind) for kind in kinds]
    offers = [OFFER | {"unit": kind, "mw": 6, "accuracy": rng.uniform(0.6, 1)} for kind in kinds]
    load = list(rng.uniform(50, 300, 18))
    day = case(units, load, {"intervals": 18, "start": "2026-07-01T09:40"}, regulation_offers=offers)
    ledger, services = ledger_of(settle_regulation, day)
    earned = ledger.of_units(*ledger.by_unit)
    assert np.array_equal(earned > 1e-7, services.committed)
    assert (earned.sum(axis=1) >= 10 * (4 + 1) / 12 - 1e-6).all()
