import pytest

from tests.cases import line, make_case, unit
from workbench import Case, CaseError
from workbench.case import apply_changes, apply_scenario, find_problems, validate


def refusal(case):
    with pytest.raises(CaseError) as caught:
        validate(case)
    return str(caught.value)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"eco_min": 120}, ["eco_min", "eco_max", "120"]),
        ({"ramp_rate": "fast"}, ["ramp_rate", "'fast'"]),
        ({"ramp_rate": float("nan")}, ["ramp_rate", "NaN"]),
        ({"ramp_rate": float("inf")}, ["ramp_rate", "Infinity"]),
        ({"ramp_rate": -1}, ["ramp_rate", "-1"]),
        ({"ramp_rate": True}, ["ramp_rate", "true"]),
        ({"ramp_rat": 3}, ["ramp_rat", "'ramp_rate'"]),
        ({"type": "stem"}, ["type", "'stem'", "'steam'"]),
        ({"bus": "Nrth"}, ["bus", "'Nrth'"]),
        ({"fast_start": "maybe"}, ["fast_start", "'maybe'"]),
        ({"minutes_online": 5, "minutes_offline": 9}, ["minutes_online", "minutes_offline"]),
    ],
)
def test_a_bad_cell_is_named_with_its_row_and_value(cells, words):
    message = refusal(make_case([unit("Mill", 100, 20, **cells)], 60))
    assert all(word in message for word in ["units", "Mill", *words])
    assert len(message.splitlines()) == 1


def test_every_problem_is_reported_at_once():
    units = [unit("Mill", 100, [(50, 30), (100, 20)], bus="A"), unit("Weir", 10, 5, eco_min=20)]
    case = make_case(units, {"A": "lots"}, {"rules": "2030"}, lines=[line("A", "B"), line("A", "B")])
    places = {(problem.table, problem.columns[0]) for problem in find_problems(case)}
    assert places == {
        ("settings", "rules"),
        ("units", "bus"),
        ("units", "eco_min"),
        ("offer_points", "price"),
        ("loads", "mw"),
        ("lines", "name"),
    }


def test_a_unit_needs_offer_points():
    assert "Mill" in refusal(Case({}, {"units": [{"name": "Mill", "eco_max": 1}]}))


def test_rounding_noise_in_an_offer_is_forgiven():
    assert not find_problems(make_case([unit("Mill", 100, [(50, 30), (100, 29.9995)])], 60))


@pytest.mark.parametrize(
    ("values", "words"), [([1, 2], "Interval 3"), ([1, None, 3], "interval 2"), ([1] * 4, "4 values")]
)
def test_a_profile_must_fill_the_horizon(values, words):
    assert words in refusal(make_case([unit("Mill", 100, 20)], values, {"intervals": 3}))


def test_the_hour_that_the_clocks_skip_is_refused():
    assert "clocks" in refusal(make_case([unit("Mill", 100, 20)], 60, {"start": "2026-03-08T02:00"}))


def test_a_change_reaches_one_cell_and_leaves_the_original():
    case = make_case([unit("St. Mary", 100, [(50, 20), (100, 30)])], [60, 70])
    changed = apply_changes(case, {"offer_points.St. Mary/2.price": "35", "loads.Load.mw": 80, "offer_cap": "900"})
    assert changed.column("offer_points", "price") == [20, 35]
    assert case.column("offer_points", "price") == [20, 30]
    assert changed.rows("profiles") == []  # the profile would have hidden the new load
    assert changed.setting("offer_cap") == 900


def test_a_change_may_name_an_offers_row_that_was_left_out():
    case = Case({}, {"units": [{"name": "A", "eco_max": 1}], "offer_points": [{"unit": "A", "mw": 1, "price": 2}]})
    assert validate(apply_changes(case, {"offers.A.start_up_cost": 7})).column("offers", "start_up_cost") == [7]


@pytest.mark.parametrize(
    ("key", "words"),
    [("offer_points.A.price", "A/cost/2"), ("units.B.eco_max", "no row 'B'"), ("load_mv", "'load_mw'")],
)
def test_a_key_that_is_unknown_or_ambiguous_is_refused(key, words):
    with pytest.raises(CaseError, match=words):
        apply_changes(make_case([unit("A", 100, [(50, 20), (100, 30)])], 60), {key: 1})


def test_a_scenario_is_a_set_of_changes():
    changes = [{"scenario": "High", "key": "load_mw", "value": "90"}]
    case = make_case([unit("A", 100, 20)], 60, scenarios=[{"name": "High"}], scenario_changes=changes)
    assert apply_scenario(case, "High").setting("load_mw") == 90
    with pytest.raises(CaseError, match="High"):
        apply_scenario(case, "Low")
