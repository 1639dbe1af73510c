import pytest

from projects import load_case
from tests.cases import line, make_case, turbine, unit
from workbench import CaseError
from workbench.studies.units.why import explain_unit, explain_unit_throughout

DAY_AHEAD = {"market": "day_ahead"}
BASE, DEAR = unit("Base", 200, 20), unit("Dear", 500, 60)


def peaker(**cells):
    """50 to 100 MW at $50, with a $500 no-load cost and a $1,000 start."""
    return turbine(**{"commitment": "economic", "type": "other"} | cells)


def says(explanation, reason, *parts):
    assert explanation.reason == reason, explanation
    assert all(part in explanation.sentence for part in parts), explanation.sentence


def test_a_run_that_does_not_cover_its_start():
    case = make_case([BASE, DEAR, peaker(start_up_cost=4000)], [100, 400, 400, 400, 400, 100], DAY_AHEAD)
    # 4 x (100 x $10 - $500) = $2,000, which is $2,000 short over 400 MWh.
    (answer,) = explain_unit_throughout(case, "CT")
    says(answer, "Economics", "hours 2 to 5, would earn $2,000 against a $4,000 start", "$5.00 lower")
    assert not answer.can_try


@pytest.mark.parametrize(("price", "reason"), [(45.01, "Economics"), (44.99, "At its maximum")])
def test_it_does_run_at_that_lower_offer(price, reason):
    case = make_case([BASE, DEAR, peaker(price=price, start_up_cost=4000)], [100, 400, 400, 400, 400, 100], DAY_AHEAD)
    says(explain_unit(case, "CT", "day_ahead", 3), reason)


@pytest.mark.parametrize(("market", "intervals"), [("day_ahead", 1), ("real_time", 12)])
def test_a_unit_in_the_money_is_tried(market, intervals):
    case = make_case([BASE, DEAR, peaker(start_up_cost=200)], [210] * intervals, {"market": market})
    answer = explain_unit(case, "CT", market, 1)
    says(answer, "In the money", "would earn $500 against a $200 start")
    assert answer.can_try and answer.trial_cost is None
    # Its 50 MW cost $3,200, and replace 10 MW at $60 and 40 MW at $20.
    tried = explain_unit(case, "CT", market, 1, trial=True)
    says(tried, "In the money", "cost the system $1,800 more")
    assert tried.trial_cost == pytest.approx(1800)


@pytest.mark.parametrize(
    ("cells", "tables", "reason", "part"),
    [
        ({}, {"outages": [{"unit": "CT"}]}, "Outage", "intervals 1 to 3"),
        ({"commitment": "committed"}, {"outages": [{"unit": "CT", "eco_max": 70}]}, "Derate", "70 MW"),
        ({}, {"instructions": [{"unit": "CT", "action": "reduce", "mw": 0}]}, "Instruction", "off line"),
        ({"price": 90}, {"instructions": [{"unit": "CT", "action": "raise", "mw": 80}]}, "Instruction", "80 MW"),
        ({"commitment": "unavailable"}, {}, "Commitment status", "unavailable"),
        ({"commitment": "committed", "price": 90}, {}, "Commitment status", "minimum, 50 MW"),
        ({"start_up_min": 600}, {}, "Lead time", "10 hours"),
        ({"minutes_offline": 10, "min_down_min": 90}, {}, "Minimum down time", "90 minutes"),
        ({"minutes_online": 10, "price": 90}, {}, "Minimum run time", "60 minutes"),
        ({"max_daily_starts": 0}, {}, "Daily starts", "0 starts"),
        ({"minutes_online": 90, "initial_mw": 50, "ramp_rate": 2}, {}, "Ramp", "at 60 MW"),
        ({"minutes_online": 90}, {}, "At its maximum", "100 MW"),
        ({"minutes_online": 10, "price": [(70, 30), (100, 80)]}, {}, "Economics", "from $30.00 up to $80.00"),
        ({"minutes_online": 10, "price": [(50, 30), (100, 80)]}, {}, "At its minimum", "50 MW"),
    ],
)
def test_each_limit_is_named(cells, tables, reason, part):
    case = make_case([BASE, DEAR, peaker(**cells)], [400] * 3, **tables)
    says(explain_unit(case, "CT", "real_time", 1), reason, part)


def test_a_day_is_told_in_stretches():
    answers = explain_unit_throughout(make_case([BASE, DEAR], [100, 150, 300, 300, 100], DAY_AHEAD), "Base")
    found = [(each.first_interval, each.last_interval, each.reason) for each in answers]
    assert found == [(1, 2, "Marginal"), (3, 4, "At its maximum"), (5, 5, "Marginal")]
    says(answers[0], "Marginal", "100 to 150 MW", "$20.00")


def test_a_ramp_holds_a_unit_up_for_the_next_hour():
    case = make_case([BASE, unit("Slow", 200, 30, ramp_rate=1), DEAR], [180, 400], DAY_AHEAD)
    says(explain_unit(case, "Slow", "day_ahead", 1), "Ramp", "next hour", "140 MW")


def test_a_line_holds_units_back():
    units = [BASE | {"bus": "A"}, peaker(bus="A", start_up_cost=0), DEAR | {"bus": "B"}]
    case = make_case(units, {"B": 400}, DAY_AHEAD | {"intervals": 1}, lines=[line("A", "B", limit_mw=120)])
    for name in ("Base", "CT"):
        says(explain_unit(case, name), "A line", "A-B holds its LMP down to $20.00, against the system's $60.00")


def test_reserve_holds_a_unit_back():
    units = [BASE | {"ramp_rate": 5}, DEAR | {"reserve_limit_mw": 0}]
    case = make_case(units, 400, reserve_requirements=[{"service": "synchronized", "mw": 50}])
    says(explain_unit(case, "Base"), "Reserve held", "50 MW of reserve", "150 MW")


def test_a_store_is_explained_by_its_energy():
    store = unit("Store", 50, 0, type="battery", storage_mwh=30, initial_mwh=0, round_trip_efficiency=1)
    charging, selling = explain_unit_throughout(make_case([BASE, DEAR, store], [100, 400], DAY_AHEAD), "Store")
    says(charging, "Stored energy", "charges at 30 MW", "30 MWh of its 30 MWh")
    says(selling, "Stored energy", "discharges 30 MW", "$60.00")


@pytest.mark.parametrize(
    ("asked", "message"),
    [(("Bass",), "no unit 'Bass'"), (("Base", "day_ahead"), "no market"), (("Base", "", 2), "no interval 2")],
)
def test_what_the_case_lacks_is_refused(asked, message):
    with pytest.raises(CaseError, match=message):
        explain_unit(make_case([BASE], 100), *asked)


@pytest.mark.parametrize(("price", "reason"), [(45.01, "Economics"), (44.99, "At its maximum")])
def test_one_interval_bears_its_share_of_a_start(price, reason):
    # $60 less $5 of no-load and $10 of start-up.
    answer = explain_unit(make_case([BASE, DEAR, peaker(price=price)], 400), "CT")
    says(answer, reason, *["$83 start (the share", "$0.01 lower"] * (reason == "Economics"))


def test_a_slow_unit_is_not_in_the_money_before_its_only_start():
    slow = peaker(start_up_min=600, max_daily_starts=1)
    profile = {"table": "loads", "name": "Load", "column": "mw", "market": "real_time", "values": [400] * 48}
    case = make_case([BASE, DEAR, slow], [100, 400, 400, 400], {"market": "operating_day"}, profiles=[profile])
    says(explain_unit(case, "CT", "real_time", 6), "Lead time", "Day ahead did not commit it")


def test_it_says_when_the_offer_is_the_cost_schedule():
    case = make_case([BASE | {"market": {"price": 25}, "elects_cost": True}, DEAR], 100)
    says(explain_unit(case, "Base"), "Marginal", "$20.00", "on its cost schedule")


def test_forcing_a_unit_on_cannot_beat_an_optimal_schedule_whose_reserve_uses_energy():
    found = explain_unit(load_case("stressed-day"), "Old steam", "day_ahead", 2, trial=True)
    assert "would have cost the system $" in found.sentence
