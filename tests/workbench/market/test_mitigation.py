"""A $20 unit at A, and 250 MW of load at B behind a 100 MW line: 150 MW of relief is needed."""

import pytest
from pytest import approx

from tests.cases import cleared, line, make_case, unit, value
from workbench import CaseError, clear

WEST = unit("West", 1000, 20, bus="A")


def seller(name, mw, cost, market, **cells):
    return unit(
        name, mw, cost, **{"bus": "B", "commitment": "economic", "eco_min": 5, "market": {"price": market}} | cells
    )


LARGE = [seller("S1", 100, 40, 80), seller("S2", 90, 42, 84), seller("S3", 80, 44, 88)]
SMALL = [seller(f"T{index}", 20, 45 + index / 2, 70 + index) for index in range(7)]


def pocket(units, load=250, settings=None, **tables):
    tables.setdefault("lines", [line("A", "B", limit_mw=100)])
    return cleared([WEST, *units], {"B": load}, {"reference_bus": "A"} | (settings or {}), **tables)


def indices(results):
    return {row["participant"]: row["residual_supply_index"] for row in results["pivotal_suppliers"].rows()}


def schedules(results, name):
    return results["schedules"].where(run="dispatch", unit=name).cells("offer_schedule")


def test_the_three_largest_fail_and_the_price_is_set_on_cost():
    # The need clears at 42 - 20, so the market reaches $33 over the energy price: 410 MW, without Far.
    results = pocket([*LARGE, *SMALL, seller("Far", 300, 60, 95)])
    expected = dict.fromkeys(("S1", "S2", "S3"), 140 / 150) | {f"T{index}": 200 / 150 for index in range(7)}
    assert indices(results) == approx(expected)
    assert value(results, "pivotal_tests", "market_mw") == 410
    assert value(results, "lmps", "lmp", run="pricing", bus="B") == 42
    assert (schedules(results, "S1"), schedules(results, "T0")) == (["cost"], ["market"])


def test_mitigation_can_be_switched_off():
    assert value(pocket([*LARGE, *SMALL], settings={"mitigation": False}), "lmps", "lmp", run="pricing", bus="B") == 80


def test_affiliates_and_contracts_make_one_supplier():
    family = [{"name": "T0", "parent": "Middle"}, {"name": "Middle", "parent": "S1"}]
    results = pocket([*LARGE, SMALL[0], SMALL[1] | {"controlled_by": "S1"}, *SMALL[2:]], participants=family)
    assert value(results, "pivotal_suppliers", "effective_mw", participant="S1") == 140
    assert schedules(results, "T0") == schedules(results, "T1") == ["cost"]


def test_parallel_circuits_do_not_hide_the_need():
    lines = [line("A", "B", limit_mw=50, name=name) for name in ("One", "Two")]
    assert set(pocket(LARGE, lines=lines)["pivotal_tests"].cells("need_mw")) == {75}


def test_nobody_helps_against_a_reference_inside_the_pocket():
    results = pocket(LARGE, settings={"reference_bus": None})
    assert "reference_bus" in results.notices[0].text
    assert schedules(results, "S1") == ["market"]


@pytest.mark.parametrize(("start_up_cost", "schedule"), [(400, "cost"), (401, "market")])
def test_the_lower_total_dispatch_cost_wins_and_a_tie_goes_to_cost(start_up_cost, schedule):
    # Two hours at 5 MW: 2 x 5 x 80 on market, against 2 x 5 x 40 and the start on cost.
    assert schedules(pocket([seller("S", 200, 40, 80, min_run_min=120, start_up_cost=start_up_cost)]), "S") == [
        schedule
    ]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"commitment": "committed", "minutes_online": 20, "min_run_min": 30}, ["market", "market", "cost"]),
        ({"commitment": "self_scheduled", "minutes_online": 55}, ["market", "cost", "cost"]),
    ],
)
def test_a_running_unit_is_capped_only_after_its_committed_time(cells, expected):
    assert schedules(pocket([seller("S", 200, 40, 80, **cells)], [250] * 3), "S") == expected


def test_a_cap_lasts_until_release_or_the_end_of_the_day():
    units = [seller("S", 200, 40, 80, min_run_min=10)]
    assert schedules(pocket(units, [250, 50, 50, 50]), "S") == ["cost", "cost", "cost", "market"]
    assert schedules(pocket(units, [250, 50], {"start": "2026-07-15T23:55"}), "S") == ["cost", "market"]


def test_an_updated_offer_is_chosen_again_but_cost_is_final():
    prices = [{"table": "offer_points", "name": "S/market", "column": "price", "values": [30, 90, 30]}]
    results = pocket([seller("S", 200, 40, 80, min_run_min=60)], [250] * 3, profiles=prices)
    assert schedules(results, "S") == ["market", "cost", "cost"]


def test_a_seller_may_elect_its_cost_schedule_for_the_rest_of_the_day():
    elects = [{"table": "units", "name": "S", "column": "elects_cost", "values": [0, 1, 0]}]
    assert schedules(pocket([seller("S", 200, 40, 80)], [50] * 3, profiles=elects), "S") == ["market", "cost", "cost"]


FREQUENT = {"unit": "S", "level": "frequently_mitigated", "capped_share": 0.6, "net_revenue": 10, "avoidable_cost": 20}


@pytest.mark.parametrize(
    ("row", "cap"),
    [
        ({"unit": "S"}, 44),
        ({"unit": "S", "level": "in_merit_lmp"}, (100 * 30 + 300 * 50) / 400),
        (FREQUENT, 60),
        (FREQUENT | {"capped_share": 0.7}, 70),
        (FREQUENT | {"capped_share": 0.8}, 80),
        (FREQUENT | {"capped_share": 0.599}, 44),
        (FREQUENT | {"net_revenue": 20}, 44),
        (FREQUENT | {"frr_or_part_v": True}, 44),
        (FREQUENT | {"external": True}, 44),
    ],
)
def test_the_cap_level_sets_the_price(row, cap):
    hours = [{"unit": "S", "hour": "1", "mwh": 100, "lmp": 30}, {"unit": "S", "hour": "2", "mwh": 300, "lmp": 50}]
    results = pocket([seller("S", 200, 40, 200)], offer_caps=[row], in_merit_hours=hours)
    assert value(results, "lmps", "lmp", run="pricing", bus="B") == value(results, "offer_cap_levels", "cap") == cap


@pytest.mark.parametrize(
    ("facts", "bus", "cap"),
    [
        ({"same_design": True}, "B", 70),
        ({"same_design": True, "average_cost_offer": 61}, "B", 55),
        ({"substitute": True, "average_cost_offer": 61}, "B", 70),
        ({}, "B", 55),
        ({"substitute": True}, "A", 55),
    ],
)
def test_an_associated_unit_shares_the_adder(facts, bus, cap):
    rows = [FREQUENT, {"unit": "Twin", "level": "associated", "associated_with": "S", **facts}]
    results = pocket([seller("S", 200, 40, 200), seller("Twin", 200, 50, 200, bus=bus)], offer_caps=rows)
    assert value(results, "offer_cap_levels", "cap", unit="Twin") == cap


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"offer_caps": [{"unit": "S", "level": "frequently_mitigated"}]}, "capped_share"),
        ({"offer_caps": [{"unit": "S", "level": "in_merit_lmp"}]}, "in_merit_hours"),
        ({"participants": [{"name": "X", "parent": "Y"}, {"name": "Y", "parent": "X"}]}, "also owned"),
    ],
)
def test_incomplete_or_circular_facts_are_refused(tables, words):
    with pytest.raises(CaseError, match=words):
        clear(make_case([unit("S", 100, 20)], 50, **tables))
