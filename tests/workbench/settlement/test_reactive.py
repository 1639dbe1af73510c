"""Reactive services and condensing (3.2.3B, 3.2.3C, 3.2.3(i) to (k)), worked by hand."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import line, make_case, unit
from tests.workbench.settlement.ledgers import ledger_of, paid, totals
from workbench.case import find_problems
from workbench.settlement.reactive import condensing, redispatch, settle_reactive

BUSES = [{"name": "A", "zone": "North"}, {"name": "B", "zone": "South"}]
TOWN = {"name": "Town", "bus": "A", "mw": 50}
SPELL = {"unit": "G", "hourly_cost": 40, "energy_use_mw": 2, "start_up_cost": 90}  # 40 + 2 x 30 + 90 = $190


def case(price, cells=None, settings=None, **tables):
    """An hour at $30. North has 150 MW of Load A and 50 of Town; South has 200 of Load B."""
    units = [unit("G", 100, price, **{"bus": "A", "type": "steam"} | (cells or {})), unit("Marginal", 900, 30, bus="B")]
    tables = {"buses": BUSES, "lines": [line("A", "B")], "loads": [TOWN]} | tables
    return make_case(units, {"A": 150, "B": 200}, {"intervals": 12} | (settings or {}), **tables)


def instructed(price, action, mw, cells=None, settings=None, **more):
    row = {"unit": "G", "action": action, "mw": mw, "reason": "reactive", **more}
    return ledger_of(settle_reactive, case(price, cells, settings, instructions=[row]))


def condensed(purpose, tables=None, **more):
    spells = [SPELL | {"purpose": purpose, **more}]
    return ledger_of(settle_reactive, case(80, {"commitment": "offline"}, condensing=spells, **(tables or {})))


def test_formulas():
    assert redispatch.raised_output_credit(60, 20, 45, np.array([30, 50])).tolist() == [600, 0]
    assert redispatch.commitment_credit(np.array([True, False]), 500, 120, 1 / 12).tolist() == [510, 10]
    assert condensing.cost_to_condense(40, 2, 30, 5) == 105
    assert condensing.condensing_credit(np.array([60, 60]), np.array([100, 10])).tolist() == [60, 60]


@pytest.mark.parametrize(
    "settings", [{}, {"market": "day_ahead", "intervals": 1}, {"market": "operating_day", "intervals": 1}]
)
def test_a_reduction_is_paid_its_margin_by_its_own_zone(settings):
    ledger, (services, _) = instructed(20, "reduce", 60, settings=settings)
    assert paid(ledger, "reactive_lost_opportunity_cost") == approx({"G": 40 * (30 - 20)})
    assert paid(ledger, "reactive_charge") == approx({"Load A": -300, "Town": -100})
    assert services.reactive.sum() == approx(400)
    assert services.committed.all(axis=0).tolist() == [True, False]


def test_a_suspended_unit_is_paid_on_its_energy_offer_alone():
    ledger, _ = instructed(20, "reduce", 0, {"no_load_cost": 150}, zone="South")
    assert paid(ledger, "reactive_charge") == approx({"Load B": -100 * 10})


def test_a_unit_that_ignores_the_instruction_loses_nothing():
    assert totals(instructed(20, "reduce", 60, {"metered_mw": 100})[0]) == {}


def test_a_reliability_instruction_is_not_a_reactive_service():
    assert totals(instructed(20, "reduce", 60, reason="reliability")[0]) == {}


def test_raised_output_is_paid_above_merit_order():
    ledger, _ = instructed(45, "raise", 60, {"eco_min": 20, "no_load_cost": 150})
    assert totals(ledger) == approx({"reactive_raised_output": 40 * 15, "reactive_charge": -600})


@pytest.mark.parametrize(
    "settings", [{}, {"market": "day_ahead", "intervals": 1}, {"market": "operating_day", "intervals": 1}]
)
def test_steam_started_for_reactive_support_recovers_all_its_costs(settings):
    cells = {"commitment": "economic", "eco_min": 20, "no_load_cost": 150, "start_up_cost": 1000}
    ledger, _ = instructed(45, "raise", 60, cells, settings)
    expected = {"reactive_raised_output": 60 * 15, "reactive_commitment": 1150, "reactive_charge": -2050}
    assert totals(ledger) == approx(expected)


def test_spilled_water_is_paid_the_whole_lmp():
    ledger, _ = instructed(5, "reduce", 60, {"type": "hydro", "spilling": True})
    assert paid(ledger, "reactive_hydro") == approx({"G": 40 * 30})


def test_an_agreed_amount_replaces_the_formula():
    ledger, _ = instructed(20, "reduce", 60, agreed_amount=777)
    assert totals(ledger) == approx({"reactive_agreed_amount": 777, "reactive_charge": -777})


def test_a_condenser_is_paid_its_cost_and_relieves_those_who_bear_it():
    ledger, (_, relief) = condensed("reactive", synchronized_mw=20, opportunity_cost=10)
    assert paid(ledger, "reactive_condensing") == approx({"G": 200})
    assert paid(ledger, "reactive_charge") == approx({"Load A": -150, "Town": -50})
    assert relief[0] == approx([0, 15, 0, 0, 5])  # G, Load A, Load B, Marginal, Town


def test_a_condenser_is_paid_the_reserve_price_if_that_is_more():
    short = {"reserve_requirements": [{"service": "synchronized", "mw": 2000, "penalty": 50}]}
    ledger, _ = condensed("post_contingency", short, synchronized_mw=20, zone="South")
    assert paid(ledger, "post_contingency_condensing_charge") == approx({"Load B": -20 * 50})


def test_other_condensing_is_shared_by_load_and_exports_but_not_dynamic_transfers():
    export = {"kind": "export", "mw": 100, "bus": "B"}
    sales = [export | {"name": "Out"}, export | {"name": "Tied", "dynamic_transfer": True}]
    ledger, _ = condensed("other", {"transactions": sales})
    assert paid(ledger, "other_condensing_charge") == approx({"Load A": -57, "Town": -19, "Load B": -76, "Out": -38})


def test_a_generating_unit_is_not_condensing():
    ledger, _ = ledger_of(settle_reactive, case(20, condensing=[SPELL | {"purpose": "other"}]))
    assert totals(ledger) == {}
    assert "12 of its 12" in ledger.notices[0]


def test_an_unknown_zone_is_refused():
    (problem,) = find_problems(case(20, condensing=[SPELL | {"purpose": "reactive", "zone": "Nort"}]))
    assert "'Nort' is not the zone of a bus" in str(problem)
