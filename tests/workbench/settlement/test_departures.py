"""Credits when the day departs from the schedule. Each expected amount is worked out beside it."""

import pytest
from pytest import approx

from tests.cases import unit, value
from tests.workbench.settlement.days import ahead, live, make_whole, offered, paid, settled
from workbench.studies.statements import working

ON, OFF = "committed", "offline"
BLOCK = unit("G", 100, 40, eco_min=100, minutes_online=0, min_run_min=60, start_up_min=240)
RANGE = unit("G", 100, 20, eco_min=10, min_run_min=240)
TURBINE = BLOCK | {"type": "combustion_turbine", "start_up_min": 20, "no_load_cost": 500, "start_up_cost": 1200}
BATTERY = unit("G", 100, 0, type="battery", commitment="economic", storage_mwh=100, initial_mwh=0)


def segment(results, column):
    return value(results, "make_whole", column, market="real_time", unit="G")


def test_a_low_meter_does_not_pay_the_start_twice():
    results = settled(BLOCK | {"start_up_cost": 12000}, [30, 30], [30, 30], live("metered_mw", [76] + [100] * 23))
    assert make_whole(results) == approx((12000 + 200 * 10 - 2 * 10, 0))
    assert (segment(results, "own_mwh"), segment(results, "own_cause")) == (approx(2), "off dispatch")


@pytest.mark.parametrize(
    ("final", "credit", "used"), [(500, 1000, "Committed"), (35, 500, "Final"), (40, 1000, "unchanged")]
)
def test_a_unit_started_in_real_time_is_made_whole_on_the_lesser_offer(final, credit, used):
    changes = ahead("commitment", [OFF]), live("commitment", [ON]), offered([40] + [final] * 11)
    results = settled(BLOCK, [30], [30], *changes)
    assert make_whole(results) == approx((0, 1000 / 12 + credit * 11 / 12))
    assert segment(results, "offer") == used


def test_an_offer_that_was_filed_by_the_hour_has_not_changed():
    results = settled(
        BLOCK,
        [30, 30],
        [30, 30],
        ahead("commitment", [OFF, OFF]),
        live("commitment", [ON, ON]),
        offered([40, 50]),
        ahead("price", [40, 50], "offer_points", "G/cost/1"),
    )
    assert make_whole(results) == approx((0, 100 * (10 + 20)))


@pytest.mark.parametrize(
    ("change", "tables", "mwh", "cause"),
    [
        ([], {"outages": [{"unit": "G", "eco_max": 40}]}, 60, "lower maximum"),
        ([live("eco_max", [70])], {}, 30, "lower maximum"),
        ([], {"outages": [{"unit": "G", "first_interval": 7}]}, 50, "outage"),
        ([offered([300])], {}, 90, "raised offer"),
        ([live("metered_mw", [20])], {}, 80, "off dispatch"),
    ],
)
def test_a_buy_back_that_the_seller_caused_is_its_own(change, tables, mwh, cause):
    results = settled(RANGE, [30], [200], *change, **tables)
    assert (paid(results, "balancing_energy"), make_whole(results)) == (approx(-200 * mwh), (0, 0))
    assert (segment(results, "own_mwh"), segment(results, "own_cause")) == (approx(mwh), cause)


def test_ramping_back_from_a_derate_is_its_own_too():
    outage = {"unit": "G", "eco_max": 40, "last_interval": 1}
    results = settled(RANGE | {"ramp_rate": 2}, [30], [900], outages=[outage])
    assert (make_whole(results), segment(results, "own_mwh")) == ((0, 0), approx((60 + 50 + 40 + 30 + 20 + 10) / 12))


def test_resting_after_an_outage_into_its_schedule_is_its_own():
    own, outage = (
        RANGE | {"min_down_min": 120, "min_run_min": 0},
        {"unit": "G", "first_interval": 12, "last_interval": 24},
    )
    plan = ahead("commitment", [OFF, OFF, ON, ON]), live("commitment", [ON, "economic", "economic", "economic"])
    assert make_whole(settled(own, [30] * 4, [30, 30, 200, 30], *plan, outages=[outage])) == (0, 0)


def test_a_raised_minimum_earns_nothing():
    results = settled(
        RANGE | {"eco_min": 50}, [20], [5], ahead("eco_max", [50]), live("eco_max", [100]), live("eco_min", [90])
    )
    assert (make_whole(results), segment(results, "own_mwh")) == ((0, 0), approx(40))


@pytest.mark.parametrize("offer", [40, 41])
def test_a_unit_that_pjm_releases_is_made_whole_for_its_buy_back(offer):
    results = settled(BLOCK, [45, 45], [45, 80], live("commitment", [ON, OFF]), offered([offer, offer]))
    assert make_whole(results) == approx((0, 4000 - (9000 - 8000)))


@pytest.mark.parametrize("meter", [50, 75, 100])
def test_a_buy_back_that_lost_opportunity_covers_or_that_was_never_made_is_not_refunded(meter):
    told = [{"unit": "G", "action": "reduce", "mw": 50}]
    results = settled(RANGE, [30], [100], live("metered_mw", [meter]), instructions=told)
    assert (paid(results, "lost_opportunity_cost"), make_whole(results)) == (approx((100 - meter) * 80), (0, 0))


def test_ignoring_dispatch_in_the_good_hour_does_not_hide_its_profit():
    own = BLOCK | {"eco_min": 10, "min_run_min": 120, "no_load_cost": 2000}
    results = settled(
        own,
        [30, 30],
        [40, 90],
        ahead("commitment", [OFF, OFF]),
        live("commitment", [ON, ON]),
        live("metered_mw", [10, 10]),
    )
    assert make_whole(results) == (0, 0)  # following, it makes 100 x 50 against 2 x 2,000
    assert "following dispatch" in segment(results, "note")


def test_an_early_start_is_segment_2_and_keeps_the_committed_start_up_cost():
    dear = live("start_up_cost", [50000] * 3, "offers", "G/cost")
    results = settled(
        BLOCK | {"start_up_cost": 1000},
        [25, 70, 70],
        [25, 70, 70],
        ahead("commitment", [OFF, ON, ON]),
        live("commitment", [ON] * 3),
        dear,
    )
    assert make_whole(results) == approx((0, 100 * (40 - 25)))


def test_a_start_that_slips_past_midnight_is_paid_once():
    own, start = BLOCK | {"start_up_cost": 6000}, {"start": "2026-07-15T23:00"}
    results = settled(own, [40, 40], [40, 40], live("commitment", [OFF, ON]), settings=start)
    assert make_whole(results) == approx((6000, 0))


def test_two_commitments_share_one_day_ahead_credit_without_paying_a_loss_twice():
    # The first loses 1,000 + 2,000, and the second makes 2,000 - 1,000.
    plan = [ON, OFF, ON]
    results = settled(
        BLOCK | {"start_up_cost": 1000}, [20, 30, 60], [20, 30, 60], ahead("commitment", plan), live("commitment", plan)
    )
    assert make_whole(results) == approx((2000, 1000))


def test_a_unit_that_is_out_loses_its_day_ahead_credit():
    assert make_whole(settled(BLOCK | {"start_up_cost": 5000}, [30], [30], outages=[{"unit": "G"}])) == (0, 0)


def test_a_trip_does_not_bring_back_what_maximum_generation_took():
    own = BLOCK | {"market": {"price": 900, "start_up_cost": 30000}}
    settings, trip = {"alerts": ["maximum_generation"], "mitigation": False}, [{"unit": "G", "first_interval": 12}]
    assert make_whole(settled(own, [500], [500], settings=settings, outages=trip)) == (0, 0)


def test_a_store_is_not_refunded_for_charging_before_midnight():
    results = settled(BATTERY, [40, 100], [40, 100], settings={"start": "2026-07-15T23:00"})
    assert (paid(results, "day_ahead_energy"), make_whole(results)) == (approx(6000), (0, 0))


def test_an_empty_store_has_no_lost_opportunity():
    tables = {
        "outages": [{"unit": "G", "last_interval": 12}],
        "instructions": [{"unit": "G", "action": "reduce", "mw": 0, "first_interval": 13}],
    }
    assert value(settled(BATTERY, [10, 100], [10, 300], **tables), "profits", "uplift", unit="G") == 0


@pytest.mark.parametrize(
    ("change", "credit"),
    [
        ([], 2 * (7000 - 4500) - 1200),
        ([live("eco_max", [60, 60]), live("eco_min", [60, 60])], 2 * (4200 - 2900) - 1200),
        ([live("eco_max", [0, 0]), live("eco_min", [0, 0])], 0),
        ([live("no_load_cost", [501, 501], "offers", "G/cost")], 0),
        ([offered([0, 0])], 2 * (7000 - 4500) - 1200),
        ([live("metered_mw", [100, 100])], 0),
    ],
)
def test_a_turbine_that_is_not_called_is_paid_on_what_it_could_have_given(change, credit):
    results = settled(TURBINE, [65, 65], [70, 70], live("commitment", [OFF, OFF]), *change)
    assert paid(results, "not_called_lost_opportunity_cost") == approx(credit)


def test_lost_opportunity_is_within_the_ramp_and_on_the_greater_offer():
    own, told = RANGE | {"ramp_rate": 1, "initial_mw": 40}, [{"unit": "G", "action": "reduce", "mw": 40}]
    results = settled(own, [50], [50], offered([0]), instructions=told)
    assert paid(results, "lost_opportunity_cost") == approx(sum(range(5, 65, 5)) / 12 * (50 - 20))
    (row,) = [row for row in working(results, "G") if row["item"] == "lost_opportunity_cost"]
    assert (row["offer"], row["first_interval"], row["last_interval"]) == ("Committed", 1, 12)


@pytest.mark.parametrize(
    ("cells", "credit"), [({}, 100 * 30), ({"start_up_cost": 4000}, 0), ({"start_up_min": 600}, 0)]
)
def test_a_unit_that_is_kept_off_loses_only_a_run_that_it_would_have_made(cells, credit):
    own = RANGE | {"commitment": "economic", "min_run_min": 60, "start_up_min": 0} | cells
    results = settled(own, [10], [50], instructions=[{"unit": "G", "action": "reduce", "mw": 0}])
    assert paid(results, "lost_opportunity_cost") == approx(credit)


def test_a_block_unit_that_changes_its_size_deviates():
    results = settled(BLOCK, [50], [50], live("eco_min", [160]), live("eco_max", [160]))
    assert value(results, "deviations", "total_mwh", participant="G") == approx(60)


def test_electing_a_dearer_schedule_is_a_raised_offer():
    own = unit("G", 100, 200, eco_min=10, min_run_min=240) | {"market": {"price": 20}}
    results = settled(own, [30], [100], live("elects_cost", [1]), settings={"mitigation": False})
    assert (make_whole(results), segment(results, "own_mwh")) == ((0, 0), approx(90))
