import pytest
from pytest import approx

from tests.cases import cleared, turbine, unit, value

BASE, OIL = unit("Base", 100, 20), unit("Oil", 200, 900)


def peaker(**cells):
    plain = {"commitment": "economic", "eco_min": 10, "no_load_cost": 0, "start_up_cost": 3000, "min_run_min": 0}
    return turbine(**plain | cells)


def of_peaker(results, column="commitment"):
    return results["schedules"].where(market="real_time", run="dispatch", unit="CT").cells(column)


@pytest.fixture(params=["exact", "large"])
def either_size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr("workbench.market.real_time.look_ahead.MOST_EXACT_CELLS", 0)
    return request.param


def test_a_start_is_weighed_against_all_that_it_will_save(either_size):
    results = cleared([BASE, OIL, peaker()], [130] * 48)
    assert value(results, "totals", "production_cost", run="dispatch") == approx(4 * (2000 + 30 * 50) + 3000)
    assert any("this large" in notice.text for notice in results.notices) == (either_size == "large")


def test_a_short_peak_is_not_worth_a_start():
    # It would save 30 x 850 / 12 = $2,125.
    assert not any(of_peaker(cleared([BASE, OIL, peaker(min_run_min=15)], [90, 130, 90, 90, 90, 90])))


@pytest.mark.parametrize(("start_up_cost", "runs"), [(50_000, True), (52_000, False)])
def test_it_sees_two_hours_and_no_more(start_up_cost, runs):
    # Two hours save 2 x 30 x 850 = $51,000.
    assert any(of_peaker(cleared([BASE, OIL, peaker(start_up_cost=start_up_cost)], [130] * 36))) == runs


def test_a_known_peak_is_called_for_in_time():
    assert of_peaker(cleared([BASE, OIL, peaker(start_up_min=90)], [90] + [190] * 3)) == [0, 1, 1, 1]


@pytest.mark.parametrize("first", [1, 5])
def test_a_start_that_answers_an_outage_waits_for_its_lead_time(first, either_size):
    outage = [{"unit": "Base", "first_interval": first}]
    on = of_peaker(cleared([BASE, OIL, peaker(start_up_min=18)], [90] * 18, outages=outage))
    assert on == [0] * (first + 3) + [1] * (15 - first)


def test_a_start_that_was_already_called_does_not_wait():
    outage = [{"unit": "Base", "first_interval": 2, "eco_max": 95}]
    on = of_peaker(cleared([BASE, OIL, peaker(start_up_min=60)], [90, 90, 190, 190, 190], outages=outage))
    assert on == [0, 0, 1, 1, 1]


def test_a_unit_that_trips_needs_its_lead_time_again():
    outage = [{"unit": "CT", "first_interval": 3, "last_interval": 3}]
    results = cleared([BASE, OIL, peaker(start_up_min=20)], [190], {"market": "operating_day"}, outages=outage)
    assert of_peaker(results) == [1, 1, 0, 0, 0, 0] + [1] * 6


def test_a_day_ahead_start_begins_at_its_scheduled_mw():
    slow = peaker(start_up_min=300, ramp_rate=2, initial_mw=0)
    assert of_peaker(cleared([BASE, OIL, slow], [50, 190], {"market": "operating_day"}), "mw")[12] == 90


def test_the_dispatch_starts_a_quick_unit_when_ramps_fall_behind_the_plan():
    # The plan has Slow climb ahead of the peak, which the dispatch does not do.
    units = [BASE, unit("Slow", 100, 30, ramp_rate=4, initial_mw=0), OIL, peaker(start_up_cost=500)]
    assert of_peaker(cleared(units, [100, 100, 160])) == [0, 0, 1]


def test_a_shortage_from_hourly_steps_alone_is_named():
    results = cleared([unit("Slow", 300, 20, ramp_rate=5)], [100, 200], {"market": "operating_day"})
    assert "in 3 real-time intervals, first in 13" in next(n.text for n in results.notices if "Smooth" in n.text)
    outage = [{"unit": "Slow", "first_interval": 13, "eco_max": 150}]
    results = cleared([unit("Slow", 300, 20, ramp_rate=5)], [100, 200], {"market": "operating_day"}, outages=outage)
    assert not any("Smooth" in notice.text for notice in results.notices)


def test_one_planned_start_is_no_licence_for_another():
    outage = [{"unit": "Base", "first_interval": 2}]
    load = [0, 0, 0, 190, 0, 0] + [90] * 9
    on = of_peaker(cleared([BASE, OIL, peaker(start_up_min=60, start_up_cost=0)], load, outages=outage))
    assert on == [0, 0, 0, 1] + [0] * 9 + [1, 1]


def test_a_unit_that_needs_under_five_minutes_answers_an_outage_at_once():
    outage = [{"unit": "Base", "first_interval": 3}]
    assert of_peaker(cleared([BASE, peaker(start_up_min=3)], [90] * 4, outages=outage)) == [0, 0, 1, 1]
