"""The pglib-uc reader, on a made-up benchmark."""

import json

import pytest

from projects import load_case
from workbench.case import CaseError

COAL = {
    "must_run": 0,
    "power_output_minimum": 40,
    "power_output_maximum": 100,
    "ramp_up_limit": 30,
    "ramp_down_limit": 60,
    "ramp_startup_limit": 50,
    "ramp_shutdown_limit": 45,
    "time_up_minimum": 2,
    "time_down_minimum": 3,
    "unit_on_t0": 1,
    "power_output_t0": 55,
    "time_up_t0": 4,
    "time_down_t0": 0,
    "startup": [{"lag": 3, "cost": 100}, {"lag": 5, "cost": 200}, {"lag": 9, "cost": 400}],
    "piecewise_production": [{"mw": 40, "cost": 1000}, {"mw": 70, "cost": 1600}, {"mw": 100, "cost": 2500}],
}


@pytest.fixture
def load(tmp_path):
    def load(parts=None, **coal):
        benchmark = {
            "time_periods": 2,
            "demand": [70, 100],
            "reserves": [5, 8],
            "thermal_generators": {"Coal": COAL | coal},
            "renewable_generators": {"Wind": {"power_output_minimum": [0, 2], "power_output_maximum": [10, 20]}},
        }
        path = tmp_path / "tiny.json"
        path.write_text(json.dumps(benchmark | (parts or {})))
        return load_case(path)

    return load


def test_a_thermal_unit(load):
    case = load()
    unit, offer = case.rows("units")[0], case.rows("offers")[0]
    assert [unit[name] for name in ("ramp_rate", "ramp_down_rate", "start_up_mw", "shut_down_mw")] == [0.5, 1, 50, 45]
    assert [unit[name] for name in ("min_run_min", "min_down_min", "minutes_online")] == [120, 180, 240]
    assert [unit[name] for name in ("initial_mw", "intermediate_after_min", "cold_after_min")] == [55, 300, 540]
    assert [offer[name] for name in ("start_up_cost", "intermediate_start_cost", "cold_start_cost")] == [100, 200, 400]
    assert offer["no_load_cost"] == 1000 - 40 * 20
    assert [(point["mw"], point["price"]) for point in case.rows("offer_points")[:2]] == [(70, 20), (100, 30)]


def test_series_become_profiles(load):
    case = load()
    assert (case.setting("market"), case.setting("intervals"), case.setting("reserve_shares_ramp")) == (
        "day_ahead",
        2,
        True,
    )
    assert {(row["name"], row["column"]): row["values"] for row in case.rows("profiles")} == {
        ("Demand", "mw"): [70, 100],
        ("synchronized", "mw"): [5, 8],
        ("Wind", "eco_min"): [0, 2],
        ("Wind", "eco_max"): [10, 20],
    }


def test_a_must_run_unit_that_was_off(load):
    unit = load(must_run=1, unit_on_t0=0, time_down_t0=6).rows("units")[0]
    cells = [unit[name] for name in ("commitment", "minutes_online", "minutes_offline", "initial_mw")]
    assert cells == ["committed", 0, 360, 0]


def test_the_second_of_two_categories_waits_for_its_lag(load):
    unit = load(startup=[{"lag": 3, "cost": 100}, {"lag": 72, "cost": 900}]).rows("units")[0]
    assert unit["intermediate_after_min"] == unit["cold_after_min"] == 72 * 60


@pytest.mark.parametrize(
    ("parts", "coal", "message"),
    [
        ({"demand": [70]}, {}, "tiny.json: demand has 1 values, but time_periods is 2"),
        ({"reserves": [5, "x"]}, {}, "reserves, hour 2: 'x' is not a number"),
        ({"thermal_generators": []}, {}, "thermal_generators must be an object"),
        ({}, {"ramp_up_limit": None}, "Coal: ramp_up_limit is missing"),
        ({}, {"startup": [3]}, "Coal, startup: lag is missing"),
        ({}, {"startup": [{"lag": lag, "cost": lag} for lag in range(4)]}, "Coal: startup has 4 categories"),
        ({}, {"piecewise_production": COAL["piecewise_production"][::-1]}, "Coal: piecewise_production has 70 MW"),
    ],
)
def test_faults_are_placed(load, parts, coal, message):
    with pytest.raises(CaseError, match=message):
        load(parts, **coal)
