"""3.2.3(h), (o) and (o-1), worked by hand."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import unit
from tests.workbench.settlement.charge_cases import hour, live, load, totals, trade
from workbench.rules.rule_sets import Rules
from workbench.settlement.charges.unit_deviations import Limits, limits_narrowed
from workbench.settlement.following import on_dispatch, ramp_limited_desired


def assessed(units, **tables):
    return totals(hour(units, **tables)["unit_deviations"], "cause", "mwh")


def deviations(*args, column="total_mwh", **kwargs):
    return totals(hour(*args, **kwargs)["deviations"], "participant", column)


def test_ramp_limited_desired_is_the_elapsed_share_of_the_move():
    assert ramp_limited_desired(130, 100, 15, 5) == approx(110)
    assert ramp_limited_desired(130, 100, 0, 5) == approx(130)


@pytest.mark.parametrize(("actual", "follows"), [(150, True), (220, True), (221, False), (90, True), (89, False)])
def test_following_is_between_the_two_levels_or_within_a_tenth_of_the_nearer(actual, follows):
    assert on_dispatch(np.array(actual), np.array(200.0), np.array(100.0), Rules()) == follows


@pytest.mark.parametrize(
    ("day_ahead", "real_time", "narrowed"),
    [
        ((200, 400), (210, 380), False),
        ((200, 400), (211, 400), True),
        ((200, 400), (200, 379), True),
        ((20, 40), (25, 35), False),
        ((20, 40), (26, 40), True),
        ((20, 40), (20, 34), True),
    ],
)
def test_a_limit_may_move_by_five_percent_or_five_mw(day_ahead, real_time, narrowed):
    assert limits_narrowed(Limits(*day_ahead), Limits(*real_time), Rules()) == narrowed


@pytest.mark.parametrize(("metered", "expected"), [(90, {}), (85, {"off dispatch": 15}), (80, {"off dispatch": 20})])
def test_a_unit_dispatched_to_100(metered, expected):
    assert assessed([unit("G", 100, 10, metered_mw=metered)]) == approx(expected)


def test_far_off_dispatch_is_measured_from_what_the_lmp_wants():
    # Its ramp holds the basepoint to 51..62 MW, but at $20 its $10 offer wants all 100.
    slow = unit("G", 100, 10, ramp_rate=0.2, initial_mw=50, metered_mw=30)
    assert assessed([slow]) == approx({"far off dispatch": 70})


def test_a_longer_look_ahead_measures_from_the_ramp_limited_level():
    # Half way from 70 to 100 is 85, which 70 misses by 18%.
    stuck = unit("G", 100, 10, initial_mw=70, metered_mw=70)
    assert assessed([stuck], settings={"dispatch_look_ahead_min": 10}) == approx({"off dispatch": 15})


def test_an_hour_under_five_mwh_is_not_assessed():
    assert assessed([unit("G", 20, 10, metered_mw=15.1)]) == {}
    assert assessed([unit("G", 20, 10, metered_mw=15)]) == approx({"far off dispatch": 5})


def test_a_trip_is_measured_from_the_day_ahead_schedule():
    assert assessed([unit("G", 100, 10)], outages=[{"unit": "G", "first_interval": 7}]) == approx({"tripped": 50})


def test_a_derate_counts_only_if_the_lmp_wanted_the_lost_mw():
    derate = [{"unit": "G", "eco_max": 60}]
    assert assessed([unit("G", 100, 10)], outages=derate) == approx({"limits narrowed": 40})
    assert assessed([unit("G", 100, 30)], outages=derate) == {}


def test_a_unit_that_fixes_its_output_in_real_time():
    fixed = [live("units", "G", column, 70) for column in ("eco_min", "eco_max")]
    assert assessed([unit("G", 100, 30, eco_min=40)], profiles=fixed) == approx({"fixed in real time": 30})


def test_self_scheduled_units_are_measured_from_day_ahead():
    own = {"commitment": "self_scheduled", "metered_mw": 106}
    assert assessed([unit("G", 100, 10, eco_min=100, **own)]) == approx({"not dispatchable": 6})
    assert assessed([unit("G", 200, 30, eco_min=100, **own)]) == approx({"self-scheduled at its minimum": 6})
    assert assessed([unit("G", 100, 10, eco_min=50, **own)]) == {}


def test_doing_as_the_operator_asks_is_no_deviation():
    block = unit("G", 50, 90, eco_min=50, commitment="offline")
    assert assessed([block], profiles=[live("units", "G", "commitment", "committed")]) == {}
    assert assessed([unit("G", 100, 10)], instructions=[{"unit": "G", "action": "reduce", "mw": 30}]) == {}


@pytest.mark.parametrize(("metered", "mwh"), [([0] * 6 + [16] * 6, 0), (12, 0), (7, 3), (13, 3)])
def test_load_response_is_judged_on_the_hour(metered, mwh):
    found = assessed([unit("DR", 10, 10, type="load_response")], profiles=[live("units", "DR", "metered_mw", metered)])
    assert sum(found.values()) == approx(mwh)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [({}, {"Gen": 15}), ({"bus": "W"}, {"Gen": 45}), ({"participant": "X"}, {"Gen": 30, "X": 15})],
)
def test_units_offset_each_other_at_one_bus_for_one_owner(cells, expected):
    under, over = (unit(name, 100, 10, participant="Gen", metered_mw=mw) for name, mw in (("G", 70), ("H", 115)))
    assert deviations([under, over | cells]) == approx(expected)


@pytest.mark.parametrize(("bus", "mwh"), [("E", 10), ("E2", 50)])
def test_demand_nets_within_a_zone(bus, mwh):
    decrement = trade("Dec", "decrement", 20, bus, price=99, participant="City")
    assert deviations(loads=[load("City", 500, metered_mw=530)], bids=[decrement]) == approx({"City": mwh})


def test_supply_does_not_net_against_demand_nor_one_interval_against_another():
    bids = [trade("Inc", "increment", 20, "E", price=1, participant="City")]
    results = hour(bids=bids, profiles=[live("loads", "City", "mw", [470, 530] * 6)])
    assert [results["deviations"].cells(f"{side}_mwh")[0] for side in ("withdrawal", "injection")] == approx([30, 20])


def test_a_dynamic_transfer_is_exempt():
    exports = [trade("Firm", "export", 50), trade("Dynamic", "export", 50, dynamic_transfer=True)]
    moved = [live("transactions", row["name"], "mw", 80) for row in exports]
    assert deviations(transactions=exports, profiles=moved) == approx({"Firm": 30})


def test_using_less_in_a_reserve_shortage_is_exempt():
    loads = [load("Less", 100, metered_mw=80), load("More", 100, metered_mw=120)]
    short = [{"service": "primary", "mw": 1, "market": "real_time"}]
    raised = [live("reserve_requirements", "primary/RTO/real_time", "mw", [5000] * 9 + [1] * 3)]
    assert deviations(loads=loads, reserve_requirements=short, profiles=raised) == approx({"Less": 5, "More": 20})


def test_price_responsive_demand_is_exempt_as_far_as_its_curve():
    # The LMP rises from $20 to $60, past the second step alone.
    steps = [{"load": "City", "price": price, "mw": 30} for price in (15, 50, 70)]
    dearer = [live("offer_points", "Base/cost/1", "price", 60)]
    found = deviations(loads=[load("City", 500, metered_mw=450)], price_responsive_demand=steps, profiles=dearer)
    assert found == approx({"City": 20})
