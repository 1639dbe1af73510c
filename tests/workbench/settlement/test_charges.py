"""Who pays for the operating reserve credits, bilaterals and emergency energy, worked by hand."""

import random

import numpy as np
import pytest
from pytest import approx

from tests.cases import unit, value
from tests.workbench.settlement.charge_cases import bill, hour, hour_case, live, load, trade
from workbench.case.tables.charges import REASONS
from workbench.case.validation import find_problems
from workbench.settlement.charges.reasons import ran_for_reliability

# 50 MW at $50 when the LMP is $20: it is owed $1,500.
DEAR = unit("Dear", 100, 50, eco_min=50)
CALLED = DEAR | {"commitment": "offline"}
CALL = live("units", "Dear", "commitment", "committed")
# Real-time load is 300 East and 100 West, of which 10 and 40 are deviations.
LOADS = [load("East", 290, metered_mw=300), load("West", 60, "W", metered_mw=100)]
EXPORT = trade("Out", "export", 100)


def called(reason=None, **tables):
    reasons = [{"unit": "Dear"} | reason] if reason else []
    return hour([CALLED], **{"loads": LOADS, "profiles": [CALL], "commitment_reasons": reasons} | tables)


def test_day_ahead_credits_are_shared_by_scheduled_load_decrements_and_exports():
    bids = [trade("Dec", "decrement", 50, price=99), trade("Inc", "increment", 50, price=1)]
    exports = [EXPORT, trade("Dynamic", "export", 70, dynamic_transfer=True)]
    results = hour([DEAR], loads=LOADS, bids=bids, transactions=exports)
    expected = {"East": -870, "West": -180, "Dec": -150, "Out": -300}
    assert bill(results, "day_ahead_operating_reserve_charge") == approx(expected)
    assert value(results, "operating_reserve_rates", "rate", charge="day_ahead") == approx(1500 / 500)


@pytest.mark.parametrize(
    ("reason", "item", "expected"),
    [
        ({"reason": "black_start"}, "black_start", {"East": -1125, "West": -375}),
        ({"reason": "reactive"}, "zonal", {"East": -1500}),
        ({"reason": "interface", "zone": "AEP"}, "zonal", {"West": -1500}),
    ],
)
def test_day_ahead_commitments_for_a_special_purpose(reason, item, expected):
    results = hour([DEAR], loads=LOADS, transactions=[EXPORT], commitment_reasons=[{"unit": "Dear"} | reason])
    assert bill(results, f"{item}_operating_reserve_charge") == approx(expected)


def test_a_run_that_is_never_in_merit_is_paid_by_load_and_exports():
    results = called(transactions=[EXPORT])
    assert bill(results, "balancing_reliability_charge") == approx({"East": -900, "West": -300, "Out": -300})


@pytest.mark.parametrize(("in_merit", "item", "total"), [(3, "reliability", -1125), (4, "deviation", -1000)])
def test_four_intervals_in_merit_make_it_a_deviation_charge(in_merit, item, total):
    # Offering $20 it breaks even, so it is owed $125 for each of the other intervals.
    prices = live("offer_points", "Dear/cost/1", "price", [50] * (12 - in_merit) + [20] * in_merit)
    assert sum(bill(called(profiles=[CALL, prices]), f"balancing_{item}_charge").values()) == approx(total)


def test_each_run_of_each_unit_is_judged_by_its_own_clock_hours():
    on = np.array([[1] * 8 + [0] + [1] * 3, [1] * 12], bool).T
    in_merit = np.array([[1] * 4 + [0] * 5 + [1] * 3, [0] * 3 + [1] * 6 + [0] * 3], bool).T
    found = ran_for_reliability(on, in_merit, np.repeat([0, 1], 6), 4)
    assert found.T.tolist() == [[False] * 9 + [True] * 3, [True] * 12]


def test_a_stated_reason_overrides_the_lmp_test():
    assert bill(called({"reason": "deviations"}), "balancing_deviation_charge") == approx({"East": -300, "West": -1200})


def test_with_no_deviations_load_pays():
    results = called({"reason": "deviations"}, loads=[load("City", 500)])
    assert bill(results, "balancing_reliability_charge") == approx({"City": -1500})


def test_a_low_voltage_constraint_adds_to_its_regions_rate():
    # $750 over 50 MWh for everyone, and $750 over the East's 10 MWh.
    halves = [
        {"unit": "Dear", "reason": "deviations", "constraint_kv": 500},
        {"unit": "Dear", "reason": "deviations", "constraint_kv": 345, "first_interval": 7},
    ]
    results = called(commitment_reasons=halves)
    rates = results["operating_reserve_rates"].where(charge="deviation")
    assert dict(zip(rates.cells("region"), rates.cells("rate"))) == approx({"RTO": 15, "East": 90, "West": 15})
    assert bill(results, "balancing_deviation_charge") == approx({"East": -900, "West": -600})


def test_a_zone_can_be_given_a_region():
    results = called({"constraint_kv": 138}, zone_regions=[{"zone": "PECO", "region": "west"}])
    assert value(results, "operating_reserve_rates", "adder", charge="reliability", region="West") == approx(3.75)


def test_another_control_areas_payment_lowers_the_charges():
    results = called({"reason": "deviations"}, control_area_payments=[{"name": "North", "amount": 500}])
    assert bill(results, "control_area_payment") == approx({"North": -500})
    assert bill(results, "balancing_deviation_charge") == approx({"East": -200, "West": -800})


def test_in_a_real_time_case_load_and_exports_pay():
    results = hour([DEAR], {"market": "real_time", "intervals": 12}, loads=LOADS, transactions=[EXPORT])
    assert bill(results, "balancing_reliability_charge") == approx({"East": -900, "West": -300, "Out": -300})


def test_each_calendar_day_has_its_own_rate():
    shape = {"table": "loads", "name": "City", "column": "mw", "values": [500, 100]}
    results = hour([DEAR], {"market": "day_ahead", "intervals": 2, "start": "2026-07-01T23:00"}, profiles=[shape])
    assert list(results["operating_reserve_rates"].where(charge="day_ahead").cells("rate")) == approx([3, 15])


def test_dispatch_differential_is_charged_in_its_own_hour():
    # In hour 1 the turbine's 50 MW hold Base 30 MW under its maximum, at $50 - $20. It is off in hour 2.
    turbine = unit("CT", 100, 50, eco_min=50, type="combustion_turbine")
    profiles = [
        live("units", "CT", "commitment", ["committed"] * 12 + ["offline"] * 12),
        live("loads", "Early", "mw", [2020] * 12 + [0] * 12),
        live("loads", "Late", "mw", [0] * 12 + [900] * 12),
    ]
    loads = [load("Early", 0), load("Late", 0)]
    results = hour([turbine], {"market": "real_time", "intervals": 24}, loads=loads, profiles=profiles)
    assert bill(results, "dispatch_differential_charge") == approx({"Early": -900})


def test_a_bilateral_moves_energy_between_bills_and_is_no_deviation():
    deal = {"name": "Deal", "seller": "Base", "buyer": "City", "mw": 100, "bus": "E"}
    profiles = [live("bilaterals", "Deal", "mw", 130), live("offer_points", "Base/cost/1", "price", 40)]
    results = hour(bilaterals=[deal, deal | {"name": "Late", "mw": 5, "market": "real_time"}], profiles=profiles)
    assert bill(results, "day_ahead_bilateral") == approx({"City": 2000, "Base": -2000})
    assert bill(results, "balancing_bilateral") == approx({"City": 1400, "Base": -1400})
    assert not len(results["deviations"])


def emergency(kind, price, units=(), minimum_generation=False, **tables):
    """60 MW in real time only. Short and Shorter take 10 and 30 MW more than scheduled, and Long 200 less."""
    loads = [load("Short", 100), load("Shorter", 100), load("Long", 500)]
    profiles = [live("loads", row["name"], "mw", mw) for row, mw in zip(loads, (110, 130, 300))]
    return hour(
        units,
        loads=loads,
        transactions=[trade("North", kind, 0), EXPORT],
        profiles=[*profiles, live("transactions", "North", "mw", 60)],
        emergency_trades=[{"transaction": "North", "price": price, "minimum_generation": minimum_generation}],
        **tables,
    )


def test_an_emergency_purchase_is_paid_by_those_who_are_short():
    # Base backs down by 220 MW, so it is short too: 60 x (150 - 20) over 260 MW.
    results = emergency("import", 150)
    assert bill(results, "emergency_energy") == approx({"North": 7800})
    assert bill(results, "emergency_purchase_charge") == approx({"Short": -300, "Shorter": -900, "Base": -6600})
    assert "North" not in results["deviations"].cells("participant")


def test_a_reduction_that_the_operator_asked_for_is_not_short():
    asked = [{"unit": "G", "action": "reduce", "mw": 0}]
    results = emergency("import", 100, [unit("G", 220, 10)], instructions=asked)
    assert bill(results, "emergency_purchase_charge") == approx({"Short": -1200, "Shorter": -3600})


def test_an_emergency_sale_is_credited_to_the_short_and_the_curtailed():
    # 60 x (70 - 20) over 10 + 30 + Base's 100 + 10 curtailed.
    results = emergency("export", 70, curtailed_exports=[{"transaction": "Out", "mw": 10}])
    assert bill(results, "emergency_sale_credit") == approx({"Short": 200, "Shorter": 600, "Base": 2000, "Out": 200})


def test_a_minimum_generation_sale_is_paid_by_those_who_are_long():
    results = emergency("export", 5, minimum_generation=True)
    assert bill(results, "minimum_generation_allocation") == approx({"Long": -900})


@pytest.mark.parametrize("seed", range(12))
def test_whatever_the_reason_the_credit_is_funded_exactly(seed):
    draw = random.Random(seed)
    reasons = [
        {"unit": "Dear", "first_interval": first, "reason": draw.choice(REASONS)}
        | {"constraint_kv": draw.choice([138, 500]), "zone": draw.choice(["PECO", "BGE", "AEP", "Tie"])}
        for first in (1, 4, 7, 10)
    ]
    loads = [load(bus, 200, bus, metered_mw=draw.choice([0, 200, 230])) for bus in draw.sample(["E", "E2", "W"], 2)]
    lines = hour([draw.choice([DEAR, CALLED])], loads=loads, profiles=[CALL], commitment_reasons=reasons)["settlement"]
    charges = [amount for item, amount in zip(lines.cells("item"), lines.cells("amount")) if item.endswith("_charge")]
    assert sum(charges) == approx(-1500)
    assert max(charges) < 0


@pytest.mark.parametrize(
    ("table", "rows", "cause"),
    [
        ("commitment_reasons", [{"unit": "Base", "zone": "PEKO"}], "'PEKO' is not the zone of a bus"),
        (
            "bilaterals",
            [{"name": "D", "seller": "Base", "buyer": "Cty", "mw": 1, "bus": "E"}],
            "'Cty' is not a participant",
        ),
        ("bilaterals", [{"name": "D", "seller": "Base", "buyer": "Base", "mw": 1, "bus": "E"}], "sell to itself"),
        ("curtailed_exports", [{"transaction": "In", "mw": 1}], "'In' is an import"),
        ("emergency_trades", [{"transaction": "In", "price": 1, "first_interval": n} for n in (1, 5)], "interval 5"),
    ],
)
def test_bad_rows_are_refused(table, rows, cause):
    (problem,) = find_problems(hour_case(transactions=[trade("In", "import", 5)], **{table: rows}))
    assert problem.table == table
    assert cause in str(problem)
