"""Reserve settlement from a case. Each lasts an hour, so that MW times price is dollars."""

import numpy as np
import pytest

from tests.cases import line, make_case, unit
from tests.random_cases import random_case
from workbench.case import CaseError
from workbench.case.validation import validate
from workbench.market.clearing import clear_markets
from workbench.market.fleet import Status
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves import settle_reserves
from workbench.settlement.reserves.awards import awards

TIERED = {"rules": "rtor-2014", "intervals": 12}
BOTH = {"market": "operating_day", "intervals": 1, "synchronized_extension_mw": 0, "thirty_minute_extension_mw": 0}
EVENT = {"name": "Trip", "first_interval": 1, "last_interval": 2}
LOADS = [{"name": "Town", "mw": 50}]
# With 150 MW of load B sets $50, and each MW of reserve on A gives up $30.
HELD_BACK = [unit("A", 100, 20), unit("B", 100, 50, reserve_limit_mw=0)]
# B has headroom to spare.
SPARE = [unit("A", 100, 20), unit("B", 100, 50, ramp_rate=1)]


def needs(**mw):
    return [{"service": service, "mw": each} for service, each in mw.items()]


def settled(case, condensed=0):
    day = Day(clear_markets(validate(case), lambda *_: None))
    ledger = Ledger(day)
    return day, ledger, settle_reserves(day, ledger, np.zeros_like(day.mwh()) + condensed)


def bill(units, settings, requirements, load=100, condensed=0, **tables):
    """$ by item and then by unit or participant. Load takes 100 MW and Town 50."""
    case = make_case(units, load, settings, reserve_requirements=requirements, **{"loads": LOADS} | tables)
    day, ledger, _ = settled(case, condensed)
    found = {}
    for names, amounts in ((day.fleet.names, ledger.by_unit), (day.participants, ledger.by_participant)):
        for item, values in amounts.items():
            if totals := {name: total for name, total in zip(names, values.sum(axis=0).round(2)) if total}:
                found[item] = totals
    return found


def test_tier_2_earns_the_price_and_load_pays_by_its_share():
    assert bill(HELD_BACK, TIERED, needs(synchronized=10)) == {
        "synchronized_reserve": {"A": 300},
        "synchronized_reserve_charge": {"Load": -200, "Town": -100},
    }


def test_bilaterals_and_condensers_move_the_obligation():
    trade = [{"buyer": "Load", "seller": "B", "mw": 4}]
    found = bill(HELD_BACK, TIERED, needs(synchronized=12), reserve_bilaterals=trade, condensed=[0, 0, 0, 3])
    assert found["synchronized_reserve_charge"] == {"B": -160, "Load": -160, "Town": -40}  # 360 by 4 : 4 : 1


def test_energy_use_is_made_whole_by_those_who_buy():
    units = [HELD_BACK[0] | {"participant": "Town"}, HELD_BACK[1]]
    found = bill(units, TIERED, needs(synchronized=10), reserve_energy_use=[{"unit": "A", "mw": 2}])
    # The price carries the 2 x $50 of energy over the 100 MW that A could hold, which pays $1 on each of its 10.
    assert found["synchronized_reserve_make_whole"] == {"A": 2 * 50 - 10}
    assert found["synchronized_reserve_make_whole_charge"] == {"Load": -90}


def test_tier_1_earns_only_the_premium_while_primary_reserve_is_free():
    assert bill(SPARE, TIERED, needs(synchronized=6)) == {}
    answer = [{"event": "Trip", "unit": "B", "telemetry_mw": [50, 50, *range(50, 60), 59]}]
    assert bill(SPARE, TIERED, needs(synchronized=6), reserve_events=[EVENT], reserve_responses=answer) == {
        "tier_1_premium": {"B": 75},  # 9 MW for ten minutes at $50
        "tier_1_charge": {"Load": -50, "Town": -25},
    }


def test_tier_1_earns_the_price_when_primary_reserve_has_one():
    found = bill(SPARE, TIERED, needs(primary=15))
    assert (found["tier_1_reserve"], found["synchronized_reserve"]) == ({"B": 10 * 30}, {"A": 5 * 30})


def test_whoever_loses_tier_1_pays_for_its_replacement():
    lost = [{"unit": "B", "mw": 4, "replaced_by": "A", "opportunity_cost": 30}]
    assert bill(SPARE, TIERED, needs(synchronized=6), tier_1_reductions=lost) == {
        "replacement_reserve": {"A": 120},
        "replacement_reserve_charge": {"B": -120},
    }


def test_a_shortfall_cuts_the_credit_and_is_refunded_to_the_others():
    units = [HELD_BACK[0] | {"participant": "Town"}, HELD_BACK[1]]
    answer = [{"event": "Trip", "unit": "A", "response_mw": 6, "days_since_failure": 3}]
    found = bill(units, TIERED, needs(synchronized=10), reserve_events=[EVENT], reserve_responses=answer)
    assert found["synchronized_reserve"] == {"A": 6 * 30}
    assert found["synchronized_reserve_refund"] == {"A": -4 * 30 * 3}
    assert found["synchronized_reserve_refund_credit"] == {"Load": 360}


def test_load_response_earns_its_offer_and_its_shutdown_cost():
    mill = unit("Mill", 20, 900, type="load_response", reserve_offer=4, start_up_cost=70)
    found = bill([*HELD_BACK, mill], TIERED, needs(synchronized=10), reserve_events=[EVENT])
    assert (found["synchronized_reserve"], found["reserve_shutdown_cost"]) == ({"Mill": 40}, {"Mill": 70})


def test_a_non_synchronized_shortfall_cuts_the_credit():
    peaker = unit("CT", 6, 200, commitment="offline", start_up_min=5)
    assert bill([*HELD_BACK, peaker], TIERED, needs(primary=10))["non_synchronized_reserve"] == {"CT": 6 * 30}
    event, answer = EVENT | {"product": "non_synchronized"}, {"event": "Trip", "unit": "CT", "response_mw": 2}
    found = bill([*HELD_BACK, peaker], TIERED, needs(primary=10), reserve_events=[event], reserve_responses=[answer])
    assert found["non_synchronized_reserve_charge"] == {"Load": -40, "Town": -20}


def test_the_slides_unit_holds_tier_2_and_then_secondary_reserve():
    units = [unit("A", 100, [(80, 10), (100, 20)], ramp_rate=1), HELD_BACK[1]]
    day, _, services = settled(make_case(units, 150, TIERED, reserve_requirements=needs(thirty_minute=30)))
    synchronized, _, secondary = awards(day)
    # From 70 MW: ten that cost $10, then twenty that cost $20, against an LMP of $50. The price is $40.
    assert (synchronized.cost[0, 0], secondary.cost[0, 0]) == pytest.approx((10 * 40, 20 * 30))
    assert (services.revenue.sum(), services.reserve_profit.sum()) == pytest.approx((30 * 40, 20 * 10))
    assert services.committed[0].tolist() == [True, False]


def test_tier_2_opportunity_cost_is_at_the_offer_of_the_set_point():
    # 3.2.3A(f): held at 90 MW, where it offers $10, so D is 50 - 10 for all ten MW, though five of them cost $30.
    units = [unit("A", 100, [(95, 10), (100, 30)]), HELD_BACK[1]]
    day, _, services = settled(make_case(units, 150, TIERED, reserve_requirements=needs(synchronized=10)))
    assert awards(day)[0].cost[0, 0] == pytest.approx(10 * 40)
    assert services.reserve_profit.sum() == pytest.approx(0, abs=1e-4)


def test_a_sub_zone_with_its_own_price_pays_for_its_own_reserve():
    units = [HELD_BACK[0] | {"bus": "In"}, HELD_BACK[1] | {"bus": "Out"}]
    buses = [{"name": "In", "reserve_zone": "Sub"}, {"name": "Out"}]
    wanted = [{"service": "synchronized", "zone": "Sub", "mw": 10}]
    found = bill(units, TIERED, wanted, {"In": 50, "Out": 100}, loads=[], buses=buses, lines=[line("In", "Out")])
    assert found["synchronized_reserve_charge"] == {"Load In": -300}


def test_two_markets_settle_the_difference_and_net_a_buy_back_against_energy():
    def wanted(day_ahead, real_time):
        return [
            {"service": "synchronized", "market": market, "mw": mw}
            for market, mw in (("day_ahead", day_ahead), ("real_time", real_time))
        ]

    found = bill(HELD_BACK, BOTH, wanted(10, 14))
    assert (found["day_ahead_synchronized_reserve"], found["synchronized_reserve"]) == ({"A": 300}, {"A": 120})
    dearer = [{"table": "offer_points", "name": "B/cost/1", "column": "price", "market": "real_time"}]
    found = bill(HELD_BACK, BOTH, wanted(10, 4), profiles=[dearer[0] | {"values": [120] * 12}])
    assert found["synchronized_reserve"] == {"A": -6 * 100}
    assert "synchronized_reserve_make_whole" not in found  # the 6 MW earn 120 - 20 each as energy
    assert bill(HELD_BACK, BOTH | {"rules": "rtor-2014"}, wanted(10, 14))["synchronized_reserve"] == {"A": 14 * 30}


def test_additional_dasr_is_charged_to_load_above_its_day_ahead_purchases():
    extra = unit("Extra", 5, 900, commitment="unavailable", additionally_scheduled="before_day_ahead")
    settings = BOTH | {"rules": "rtor-2014", "peak_load_forecast_mw": 200, "alerts": ["hot_weather"]}
    settings |= {"load_forecast_error": 0.01, "forced_outage_rate": 0.04}
    wanted = [{"service": "thirty_minute", "basis": "dasr", "market": "day_ahead"}]
    assert bill([*HELD_BACK, extra], settings, wanted, loads=[LOADS[0] | {"metered_mw": 100}]) == {
        "scheduling_reserve": {"A": (10 + 5) * 30},
        "base_scheduling_reserve_charge": {"Load": -150, "Town": -150},
        "additional_scheduling_reserve_charge": {"Town": -150},
    }


def test_dasr_is_lost_by_an_outage_or_a_directive_that_goes_unanswered():
    settings, wanted = BOTH | {"rules": "rtor-2014"}, [{"service": "thirty_minute", "mw": 10, "market": "day_ahead"}]
    assert bill(HELD_BACK, settings, wanted, outages=[{"unit": "A", "first_interval": 12}]) == {}
    event, answer = EVENT | {"product": "scheduling"}, {"event": "Trip", "unit": "A", "response_mw": 0}
    assert bill(HELD_BACK, settings, wanted, reserve_events=[event], reserve_responses=[answer]) == {}


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"telemetry_mw": [50] * 8}, r"\(A\).*gap from minute 7 of the event \(interval 2\)"),
        ({"telemetry_mw": [50, 50, "lost", *[50] * 10]}, "'lost' at minute 1"),
        ({}, "either response_mw or telemetry_mw"),
        ({"response_mw": 1, "off_cycle_min": 5}, "cannot be a batch load"),
        ({"response_mw": 1, "unit": "Z"}, "'Z' is not in units"),
    ],
)
def test_bad_responses_are_refused(cells, message):
    answer = {"event": "Trip", "unit": "A"} | cells
    with pytest.raises(CaseError, match=message):
        bill(HELD_BACK, TIERED, [], reserve_events=[EVENT], reserve_responses=[answer])


def test_unknown_parties_and_zones_are_refused():
    with pytest.raises(CaseError, match="'Twon' is not a participant"):
        bill(HELD_BACK, TIERED, [], reserve_bilaterals=[{"buyer": "Twon", "seller": "A", "mw": 1}])
    with pytest.raises(CaseError, match="'North' is neither RTO"):
        bill(HELD_BACK, TIERED, [], reserve_events=[EVENT | {"zone": "North"}])


@pytest.mark.parametrize("seed", range(24))
def test_credits_are_funded_and_cover_costs(seed):
    market = ("real_time", "day_ahead", "operating_day")[seed % 3]
    day, ledger, services = settled(random_case(seed, 14 if market == "real_time" else 2, market=market))
    amounts = [*ledger.by_unit.values(), *ledger.by_participant.values()]
    assert sum(each.sum() for each in amounts) == pytest.approx(0, abs=1e-6)
    if day.real_time_outcome or not day.rules.tiered_reserve:
        cost = sum(award.cost for award in awards(day)) * day.hours
        kept = np.all([award.mw >= award.day_ahead_mw for award in awards(day)], axis=0)  # energy pays for the rest
        assert (services.revenue >= cost - 1e-4)[kept & (day.last.terms.status != Status.UNAVAILABLE)].all()
