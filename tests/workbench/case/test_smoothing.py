import random
from itertools import pairwise

import pytest

from tests.cases import make_case, unit
from workbench import clear
from workbench.case import CaseError, apply_scenario, validate
from workbench.case.smoothing import Smoother, smoothed, with_smooth_loads

DAY = {"market": "operating_day", "intervals": 2}


@pytest.mark.parametrize("seed", range(40))
def test_each_hour_keeps_its_energy_and_none_goes_negative(seed):
    draw = random.Random(seed)
    hourly = [draw.choice([0, 0.0006, 1, 100, draw.uniform(0, 150_000)]) for _ in range(draw.randint(1, 25))]
    values = smoothed(hourly)
    assert [sum(values[at : at + 12]) / 12 for at in range(0, len(values), 12)] == pytest.approx(hourly, rel=1e-12)
    assert min(values) >= 0


def test_a_steady_rise_is_a_straight_line():
    assert smoothed([120, 240, 360, 480])[12:36] == [185 + 10 * step for step in range(24)]


def test_a_step_is_spread_out():
    assert max(abs(after - before) for before, after in pairwise(smoothed([100, 100, 220, 220]))) < 120 / 6


def test_negative_values_keep_their_energy_too():
    assert sum(smoothed([-50, 0, 70])[:12]) == pytest.approx(-600)


def real_time(values):
    return {"table": "loads", "name": "Load", "column": "mw", "market": "real_time", "values": values}


def test_real_time_keeps_its_own_energy_and_five_minute_data_is_left_alone():
    case = make_case([unit("A", 400, 20)], [100, 200], DAY, profiles=[real_time([110] * 12 + [230] * 12)])
    smooth = validate(with_smooth_loads(case))
    assert [sum(row["values"]) for row in smooth.rows("profiles")] == pytest.approx([12 * 340, 300])
    with pytest.raises(CaseError, match="nothing to smooth"):
        with_smooth_loads(smooth)


def test_loads_that_are_scaled_to_a_peak_keep_their_energy():
    case = with_smooth_loads(make_case([unit("A", 900, 20)], [100, 200], DAY | {"load_mw": 400}))
    served = clear(case)["system"].where(market="real_time", run="pricing")["load_mw"]
    assert served.reshape(2, 12).mean(axis=1) == pytest.approx([200, 400])


def test_a_scenario_still_names_the_hourly_profile():
    change = {"scenario": "S", "key": "profiles.loads/Load/mw.values", "value": "1, 2"}
    case = make_case([unit("A", 400, 20)], [100, 200], DAY, scenarios=[{"name": "S"}], scenario_changes=[change])
    assert apply_scenario(with_smooth_loads(case), "S").rows("profiles")[0]["values"] == [1, 2]


def test_words_and_a_case_without_real_time_are_refused():
    words = {"table": "units", "name": "A", "column": "commitment", "values": ["committed", "economic"]}
    assert "Only numbers" in Smoother(make_case([unit("A", 9, 1)], 1, DAY, profiles=[words])).why_not(0)
    assert "no real-time" in Smoother(make_case([unit("A", 9, 1)], [1, 2], {"market": "day_ahead"})).why_not(0)
