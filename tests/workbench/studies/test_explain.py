import pytest
from pytest import approx

from tests.cases import line, make_case, turbine, unit
from tests.random_cases import random_case
from tests.workbench.market.services.test_reserves import SLIDE_UNITS
from workbench import CaseError
from workbench.studies.explain.entry import clear_and_keep, explain_price
from workbench.studies.explain.explanation import Question

LMP = Question("real_time", 1, "System")
BASE = unit("A", 100, 20)


def moves(case, question=LMP):
    return [(m.name, m.part, round(m.mw, 3), round(m.amount, 2)) for m in explain_price(case, question).moves]


def test_a_composite_offer_is_split_into_its_three_parts():
    case = make_case([BASE, turbine()], 120)
    assert moves(case) == [("CT", "incremental", 1, 50), ("CT", "start_up", 1, 10), ("CT", "no_load", 1, 5)]
    assert moves(case, LMP._replace(run="dispatch")) == [("A", "incremental", 1, 20)]
    assert "$65.00 ($50.00 incremental + $10.00 start-up + $5.00 no-load)" in explain_price(case, LMP).sentence


def test_the_slides_reserve_price_is_one_unit_backing_down_for_another():
    case = make_case(
        SLIDE_UNITS, 2600, {"rules": "rtor-2014"}, reserve_requirements=[{"service": "thirty_minute", "mw": 100}]
    )
    assert moves(case, Question("real_time", 1, "RTO", "secondary")) == [
        ("E", "incremental", 1, 55),
        ("D", "incremental", -1, -50),
    ]


def test_a_cap_is_a_step():
    assert moves(make_case([BASE], 112)) == [("Load", "unserved", 1, 100_000), ("Price cap", "cap", 0, -96_300)]


def test_a_shortage_and_an_overload_are_named():
    needs, lines = [{"service": "primary", "mw": 50}], [line("A", "B", limit_mw=50)]
    case = make_case([BASE | {"bus": "A"}], {"B": 80}, lines=lines, reserve_requirements=needs)
    assert moves(case, LMP._replace(place="B")) == [
        ("A-B", "overload", 1, 2000),
        ("RTO primary reserve", "shortage", 1, 850),
        ("A", "incremental", 1, 20),
    ]


def test_equal_offers_share_the_mw():
    assert moves(make_case([BASE, unit("B", 300, 20)], 200)) == [
        ("B", "incremental", 0.75, 15),
        ("A", "incremental", 0.25, 5),
    ]


@pytest.mark.parametrize(("eco_min", "words"), [(0, "The last MW"), (100, "neither rise nor fall")])
def test_with_nothing_to_spare(eco_min, words):
    assert words in explain_price(make_case([BASE | {"eco_min": eco_min}], 100), LMP).sentence


def test_day_ahead_a_ramp_moves_another_hour():
    case = make_case(
        [unit("A", 200, 20, ramp_rate=0.25, initial_mw=50), unit("B", 200, 50)], [50, 80], {"market": "day_ahead"}
    )
    found = explain_price(case, Question("day_ahead", 1, "System")).moves
    assert [(m.name, m.interval, round(m.amount, 2)) for m in found] == [("A", 1, 20), ("A", 2, 20), ("B", 2, -50)]


@pytest.mark.parametrize(
    "question", [LMP._replace(place="Sytem"), LMP._replace(interval=2), LMP._replace(market="day_ahead")]
)
def test_a_price_that_does_not_exist_is_refused(question):
    with pytest.raises(CaseError, match="no "):
        explain_price(make_case([BASE], 50), question)


@pytest.mark.parametrize("seed", range(24))
def test_mw_times_price_adds_up_to_every_published_price(seed):
    market = ("real_time", "day_ahead")[seed % 2]
    case = random_case(seed, 2, market=market, pricing="full_relaxation" if seed % 6 == 0 else "fast_start")
    results = clear_and_keep(case)
    asked = [(row, row["bus"], "", row["lmp"]) for row in results["lmps"].rows()]
    asked += [(row, row["zone"], row["product"], row["price"]) for row in results["reserve_prices"].rows()]
    for row, place, product, price in sorted(asked, key=lambda each: (each[0]["run"], each[0]["interval"])):
        found = explain_price(case, Question(market, row["interval"], place, product, row["run"])).moves
        total = sum(
            move.amount if move.name in ("Price cap", "Price floor") else move.mw * move.price for move in found
        )
        assert total == approx(price, abs=0.005), (row, found)


def test_a_hot_start_is_explained_at_its_own_cost():
    starts = {"start_up_cost": 1000, "cold_start_cost": 5000, "minutes_offline": 60}
    peaker = unit("CT", 100, 50, commitment="economic", eco_min=50, **starts)
    case = make_case([BASE, peaker], [130, 80], {"market": "day_ahead", "pricing": "full_relaxation"})
    moves = explain_price(case, Question("day_ahead", 1, "System")).moves
    assert sorted(move.amount for move in moves) == approx([1000 / 100, 50])
