import pytest
from pytest import approx

from solver.engine import Engine
from solver.solution import SolverError
from tests.cases import cleared, line, make_case, turbine, unit, value
from tests.random_cases import random_case
from workbench import CaseError, clear
from workbench.audit import audit

DAY = {"market": "operating_day"}
BASE, DEAR = unit("A", 100, 20), unit("Dear", 500, 200)


def real_time(results, column, name):
    return results["schedules"].where(market="real_time", run="dispatch", unit=name).cells(column)


def five_minute_load(values):
    return [{"table": "loads", "name": "Load", "column": "mw", "market": "real_time", "values": values}]


@pytest.mark.parametrize(("start", "hours"), [("2026-03-08T00:00", 23), ("2026-11-01T00:00", 25)])
def test_the_days_on_which_the_clocks_change(start, hours):
    results = cleared([BASE], 60, DAY | {"start": start})
    assert results["totals"].cells("production_cost") == approx([hours * 60 * 20] * 4)
    starts = results["intervals"].where(market="day_ahead").cells("start")
    assert (len(starts), starts[2][11:]) == (hours, "03:00-04:00" if hours == 23 else "01:00-05:00")


def test_real_time_keeps_the_day_ahead_commitment_even_when_load_falls():
    results = cleared(
        [BASE, turbine(commitment="economic", start_up_min=600)], [60, 150], DAY, profiles=five_minute_load([60] * 24)
    )
    assert real_time(results, "commitment", "CT") == [0] * 12 + [1] * 12


def test_an_outage_is_a_surprise_that_starts_a_turbine():
    outages = [
        {"unit": "A", "first_interval": 4, "last_interval": 6},
        {"unit": "A", "first_interval": 12, "eco_max": 70},
    ]
    results = cleared([BASE, turbine(commitment="economic", min_run_min=20)], [80], DAY, outages=outages)
    assert results["schedules"].where(market="day_ahead", run="dispatch").cells("mw") == [80, 0]
    assert real_time(results, "mw", "CT") == [0, 0, 0, 80, 80, 80, 50, 0, 0, 0, 0, 50]


def test_a_unit_stays_on_rather_than_miss_its_next_commitment():
    units = [BASE, turbine(commitment="economic", min_run_min=5, min_down_min=60)]
    results = cleared(units, [60, 150], DAY, profiles=five_minute_load([150] + [60] * 11 + [150] * 12))
    assert real_time(results, "commitment", "CT") == [1] * 24


def test_cleared_demand_is_consumed_and_virtual_bids_are_not():
    bids = [{"name": kind, "kind": kind, "mw": 10, "price": 99} for kind in ("demand", "decrement")]
    results = cleared([BASE], [50], DAY, bids=bids)
    assert (value(results, "schedules", "mw", market="day_ahead", run="dispatch"), real_time(results, "mw", "A")) == (
        70,
        [60] * 12,
    )


def test_storage_follows_its_day_ahead_plan():
    battery = unit("Battery", 50, 0, type="battery", storage_mwh=100, initial_mwh=0, round_trip_efficiency=0.8)
    assert real_time(cleared([BASE, DEAR, battery], [40, 120], DAY), "mw", "Battery") == approx([-25] * 12 + [20] * 12)


def test_a_day_ahead_cap_carries_into_real_time():
    seller = unit("S", 200, 40, bus="B", commitment="economic", eco_min=5, market={"price": 80})
    units, lines = [unit("West", 1000, 20, bus="A"), seller], [line("A", "B", limit_mw=100)]
    assert (
        real_time(cleared(units, {"B": [250]}, DAY | {"reference_bus": "A"}, lines=lines), "offer_schedule", "S")
        == ["cost"] * 12
    )


@pytest.mark.parametrize(
    ("rules", "prices", "lmp"), [("fast-start-2021", [1700, 850, 0], 1740), ("pjm-2022", [1700, 1275, 850], 2590)]
)
@pytest.mark.parametrize("action", ["voltage_reduction", "manual_load_dump"])
def test_an_emergency_action_holds_prices_at_their_caps(rules, prices, lmp, action):
    actions = [{"zone": "RTO", "action": action, "first_interval": 2, "last_interval": 2}]
    results = cleared([unit("A", 1000, 40)], [500] * 3, {"rules": rules}, emergency_actions=actions)
    assert results["lmps"].cells("lmp") == [40, 40, 40, 40, lmp, 40]
    assert results["reserve_prices"].where(run="pricing", interval=2).cells("price") == prices


def test_the_emergency_maximum_replaces_eco_max_in_the_composite_offer():
    actions = [{"zone": "RTO", "action": "maximum_generation", "first_interval": 2}]
    results = cleared([BASE, turbine(emergency_max=125)], [120, 220], emergency_actions=actions)
    assert results["lmps"].where(run="pricing").cells("lmp") == [65, 50 + 1500 / 125]


def test_emergency_load_response_waits_until_load_cannot_be_met():
    reduction = unit("DR", 50, 100, type="load_response", emergency_only=True, commitment="economic")
    assert real_time(cleared([BASE, DEAR, reduction], [550, 630]), "mw", "DR") == [0, 30]


def test_an_interval_that_fails_repeats_the_last_good_one(monkeypatch):
    solve = Engine.solve

    def failing(self, problem):
        if problem.load.sum() == 70:
            raise SolverError("It broke.")
        return solve(self, problem)

    monkeypatch.setattr(Engine, "solve", failing)
    results = cleared([BASE], [60, 70, 80])
    assert (real_time(results, "mw", "A"), results["intervals"].cells("fallback")) == (
        [60, 60, 80],
        [False, True, False],
    )
    assert "2.5(e)" in results.notices[0].text


@pytest.mark.parametrize(
    ("cells", "tables", "words"),
    [
        ({"cold_start_cost": 1, "start_up_cost": 2}, {}, "cold_start_cost"),
        ({"initial_mwh": 5}, {}, "storage_mwh"),
        ({}, {"outages": [{"unit": "A", "first_interval": 2}]}, "after the last interval"),
        ({}, {"emergency_actions": [{"zone": "MAD", "action": "voltage_reduction"}]}, "MAD"),
    ],
)
def test_contradictions_are_refused(cells, tables, words):
    with pytest.raises(CaseError, match=words):
        clear(make_case([BASE | cells], 50, **tables))


@pytest.mark.parametrize("seed", range(6))
def test_the_audit_passes(seed):
    case = random_case(seed, 2, market="operating_day")
    assert audit(case, clear(case)) == []
