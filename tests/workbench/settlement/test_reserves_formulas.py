"""Each reserve formula against figures worked out by hand."""

import numpy as np
import pytest
from numpy import array

from workbench.settlement.reserves import formulas, telemetry


def test_opportunity_cost_adds_energy_use_to_a_positive_margin():
    assert formulas.synchronized_opportunity_cost(50, 10, 30, 2) == 2 * 50 + 10 * (50 - 30)
    assert formulas.synchronized_opportunity_cost(20, 10, 30, 2) == 2 * 20


def test_a_buy_back_is_made_whole():
    assert formulas.balancing_credit(4, 10, 30) == -180
    assert formulas.make_whole(array([20, 20]), array([-130, 25])).tolist() == [150, 0]


def test_tier_1_earns_the_price_or_the_premium_but_never_both():
    non_synchronized_price = array([0, 5])
    assert formulas.tier_1_credit(10, 30, non_synchronized_price).tolist() == [0, 300]
    assert formulas.tier_1_premium(8, 50, non_synchronized_price).tolist() == [400, 0]


def test_obligations_and_what_meets_them():
    assert formulas.obligation(array([300, 100]), array([0, 40]), array([5, 15])).tolist() == [25, 0]
    # The first has 20 MW to spare, which go 30 : 10 to the others.
    assert formulas.tier_1_applied(array([10, 30, 20]), array([30, 0, 10])).tolist() == [10, 15, 15]
    assert formulas.purchases(array([10, 30]), array([15, 5])).tolist() == [0, 25]


def test_a_refund_is_for_the_net_shortfall_over_the_shorter_look_back():
    # 6 and 2 short, 4 over; the last unit had no Tier 2, so its response offsets nothing.
    assert formulas.net_shortfall(array([10, 10, 10, 0]), array([4, 8, 14, 9])).tolist() == [3, 1, 0, 0]
    assert formulas.refund(3, 100, array([5, 40]), 14.9).tolist() == [1500, 4200]


def test_dasr_eligibility_and_shares():
    limited = formulas.within_load_response_limit(array([30, 10, 60]), array([True, True, False]), array(20))
    assert limited.tolist() == [15, 5, 60]
    slow, running = array([False, True, True, True]), array([False, False, True, True])
    assert formulas.can_deliver_dasr(10, slow, running, array([0, 50, 9, 10])).tolist() == [True, False, False, True]
    assert formulas.demand_difference(array([120, 90, 50]), array([100, 100, -10])).tolist() == [20, 0, 0]


@pytest.mark.parametrize(("minutes", "response"), [(10, 23), (15, 18), (40, 12)])
def test_response_is_the_ten_minute_rise_less_what_is_not_kept(minutes, response):
    output = np.full(42, 115.0)
    output[:3], output[10:13], output[31] = (99, 100, 97), (118, 120, 119), 109
    assert telemetry.generator_response(list(output), minutes) == response
    assert telemetry.load_response(list(200 - output), minutes) == response


def test_a_batch_load_counts_the_highest_load_that_it_keeps_half_of():
    consumption = [2] * 10 + [1, 3] + [40, 19, 30, 30, 20, 16, 15, 15, 15, 15]
    assert telemetry.batch_load_response(consumption, 10, 10, scheduling=False) == 30 - 3
    assert telemetry.batch_load_response(consumption, 10, 10, scheduling=True) == 30 - 1
    assert telemetry.batch_load_response(consumption, 10, 11, scheduling=False) == 0


def test_answers_to_a_dasr_directive():
    assert telemetry.scheduling_load_response([20, 22, 21, 15, 12, 9, 8, 10], 5) == 22 - 8
    output = [0] * 12 + [30]
    assert telemetry.started_in_time(output, 10)
    assert not telemetry.started_in_time(output, 5)
