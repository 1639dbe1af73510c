"""Rules between cells hold in every interval of a profile."""

import pytest

from tests.cases import line, make_case, unit
from workbench.case import find_problems

DAY = {"market": "operating_day", "intervals": 2}


def profile(name, values, market=None, table="offer_points", column="price"):
    return {"table": table, "name": name, "column": column, "market": market, "values": values}


def problems(*profiles, settings=DAY, **cells):
    units = [unit("A", 100, [(100, 30), (50, 10)], **cells)]
    return list(map(str, find_problems(make_case(units, 20, settings, profiles=profiles))))


def test_a_falling_offer_is_refused_once_with_its_place_and_values():
    assert problems(profile("A/cost/1", [11, 50]), profile("A/cost/2", [31, 32])) == [
        "profiles, row 2 (A/cost/2), values: in day_ahead interval 2, "
        "the price of A's cost offer falls from 50 at 50 MW to 32 at 100 MW."
    ]


@pytest.mark.parametrize(("price", "count"), [(30, 0), (30.0009, 0), (30.002, 1)])
def test_a_profiled_point_is_held_against_a_fixed_one(price, count):
    assert len(problems(profile("A/1", [10, price]))) == count


def test_real_time_is_held_against_the_hourly_profile_that_it_falls_back_on():
    hourly, five_minute = profile("A/2", [40, 20]), profile("A/1", [35] * 14 + [10] * 10, "real_time")
    (problem,) = problems(hourly, five_minute)
    assert "real_time interval 13 (and 1 more)" in problem
    assert "from 35 at 50 MW to 20 at 100 MW" in problem
    assert problems(hourly, five_minute, profile("A/2", [35] * 24, "real_time")) == []


def test_a_profile_of_a_market_that_is_not_cleared_is_ignored():
    assert problems(profile("A/1", [99] * 24, "real_time"), settings=DAY | {"market": "day_ahead"}) == []


@pytest.mark.parametrize("values", [[99], [99, "dear"], None])
def test_a_faulty_profile_is_one_problem(values):
    assert len(problems(profile("A/1", values))) == 1


@pytest.mark.parametrize("colder", ["intermediate_start_cost", "cold_start_cost"])
def test_a_hot_start_may_not_pass_a_colder_one(colder):
    hot = profile("A", [100, 300], table="offers", column="start_up_cost")
    assert problems(hot) == problems(hot, **{colder: 300}) == []
    assert f"interval 2, start_up_cost 300 is above {colder} 200" in problems(hot, **{colder: 200})[0]


def test_a_minimum_may_not_pass_the_maximum_but_a_derating_may():
    least = profile("A", [0, 120], table="units", column="eco_min")
    assert "interval 2, eco_min 120 is above eco_max 100" in problems(least)[0]
    assert problems(profile("A", [100, 0], table="units", column="eco_max"), eco_min=40) == []


def test_storage_has_no_minimum_in_any_interval():
    (problem,) = problems(profile("A", [0, -5], table="units", column="eco_min"), storage_mwh=10)
    assert "interval 2, storage needs an eco_min of 0, not -5" in problem


@pytest.mark.parametrize(
    ("cells", "cause"), [({"min_mw": 10}, "min_mw 10 is above max_mw -5"), ({}, "max_mw -5 is below 0")]
)
def test_a_dc_line_keeps_a_range(cells, cause):
    link = {"name": "DC", "from_bus": "a", "to_bus": "b", "max_mw": 50} | cells
    most = profile("DC", [50, -5], table="dc_lines", column="max_mw")
    case = make_case(
        [unit("A", 9, 1, bus="a")], {"b": 1}, DAY, lines=[line("a", "b")], dc_lines=[link], profiles=[most]
    )
    (problem,) = find_problems(case)
    assert f"interval 2, {cause}" in problem.cause
