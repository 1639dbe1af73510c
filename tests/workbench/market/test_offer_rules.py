"""Verification and the composite offer's caps. Expected values come from Appendix A of the filing, and from 6.4.3."""

import random

import pytest
from pytest import approx

from tests.cases import cleared, make_case, turbine, unit, value
from workbench import CaseError, clear
from workbench.rules.composite_offer import Composite, adjust
from workbench.rules.rule_sets import Rules

PARTS = ("incremental", "start_up", "no_load")
T, F = True, False
# Scenario: submitted (incremental, start-up, no-load), start-up passes, no-load passes, adjusted, branch.
APPENDIX_A = {
    1: ((600, 250, 150), F, F, (600, 250, 150), None),
    2: ((900, 600, 500), T, T, (900, 600, 500), "(b)(iii)(1)"),
    3: ((600, 150, 700), T, F, (600, 150, 250), "(b)(iii)(2)"),
    4: ((600, 700, 150), F, T, (600, 250, 150), "(b)(iii)(3)"),
    5: ((600, 500, 300), F, F, (600, 100, 300), "(b)(iii)(4)"),
    6: ((1100, 200, 100), T, T, (1100, 200, 100), "(b)(iii)(1)"),
    7: ((1100, 200, 100), T, F, (1100, 200, 0), "(b)(iii)(2)"),
    8: ((1100, 200, 100), F, T, (1100, 0, 100), "(b)(iii)(3)"),
    9: ((1100, 200, 100), F, F, (1100, 0, 0), "(b)(iii)(4)"),
    10: ((600, 100, 1400), T, F, (600, 0, 400), "(e)(v)"),
    11: ((600, 900, 700), F, T, (600, 0, 700), "(e)(iii)"),
    12: ((600, 1400, 100), F, F, (600, 300, 100), "(e)(v)"),
    13: ((600, 900, 1000), T, T, (600, 400, 1000), "(e)(i)"),
    14: ((1400, 900, 100), T, F, (1400, 600, 0), "(e)(ii)"),
    15: ((1400, 100, 900), F, T, (1400, 0, 600), "(e)(iii)"),
    16: ((1400, 500, 500), F, F, (1400, 0, 0), "(e)(iv)"),
    17: ((700, 300, 0), F, F, (700, 300, 0), None),
    18: ((700, 800, 0), T, F, (700, 800, 0), "(f)(i)"),
    19: ((700, 800, 0), F, F, (700, 300, 0), "(f)(ii)"),
    20: ((1100, 800, 0), T, F, (1100, 800, 0), "(f)(i)"),
    21: ((1100, 800, 0), F, F, (1100, 0, 0), "(f)(ii)"),
    22: ((700, 1800, 0), T, F, (700, 1300, 0), "(f)(iii)"),
    23: ((700, 1800, 0), F, F, (700, 300, 0), "(f)(ii)"),
    24: ((1700, 800, 0), T, F, (1700, 300, 0), "(f)(iii)"),
    25: ((1700, 800, 0), F, F, (1700, 0, 0), "(f)(ii)"),
}


def offer(parts):
    return {"price": parts[0], "start_up_cost": 100 * parts[1], "no_load_cost": 100 * parts[2]}


def priced(fast_start_unit, **settings):
    """The unit is marginal in the pricing run. Returns its adjusted parts, its branch, and the results."""
    results = cleared([unit("A", 100, 20), fast_start_unit], 120, settings)
    (row,) = results["composite_offers"].where(unit="CT").rows()
    assert value(results, "lmps", "lmp", run="pricing") == approx(row["composite"])
    return tuple(row[part] for part in PARTS), row["branch"], results


@pytest.mark.parametrize("scenario", APPENDIX_A)
def test_appendix_a(scenario):
    submitted, start_up_ok, no_load_ok, adjusted, branch = APPENDIX_A[scenario]
    verdicts = {"incremental_verified": True, "start_up_verified": start_up_ok, "no_load_verified": no_load_ok}
    kind = {"type": "load_response", "min_down_min": 60} if scenario >= 17 else {}
    assert priced(turbine(**offer(submitted), **verdicts, **kind))[:2] == (adjusted, branch and f"2.4{branch}")


@pytest.mark.parametrize(
    ("market", "adjusted", "branch"),
    [
        ((950, 300, 20), (950, 30, 20), "(c)(i)"),
        ((800, 300, 100), (800, 300, 100), "(c)(ii), then (b)(iii)(1)"),
        ((800, 300, 801), (800, 300, 0), "(c)(ii)(1), then (b)(iii)(2)"),
        ((800, 1500, 100), (800, 100, 100), "(c)(ii)(2), then (b)(iii)(3)"),
        ((800, 700, 800), (800, 400, 800), "(c)(ii)(3), then (e)(i)"),
        ((1300, 100, 100), (1000, 0, 0), "(c)(i)"),
    ],
)
def test_a_market_offer_is_held_against_its_cost_offer(market, adjusted, branch):
    verdicts = {f"{part}_verified": True for part in PARTS}
    assert priced(turbine(**offer((900, 700, 800)), **verdicts, market=offer(market)))[:2] == (adjusted, f"2.4{branch}")


def test_the_2014_rules_cap_everything_at_1000():
    verdicts = {f"{part}_verified": True for part in PARTS}
    assert priced(turbine(**offer((900, 700, 50)), **verdicts), rules="rtor-2014", pricing="fast_start")[0] == (
        900,
        50,
        50,
    )


@pytest.mark.parametrize("seed", range(5))
def test_no_adjustment_raises_a_part_passes_2000_or_falls_through_1000(seed):
    draw = random.Random(seed)
    for _ in range(2000):
        submitted = Composite(*(draw.choice((0, 500, 1000, 2000, draw.uniform(0, 2500))) for _ in PARTS))
        basis = draw.choice(("cost", "market", "dear_market", "load_response"))
        adjusted, _ = adjust(
            submitted, draw.uniform(1000, 2600), draw.random() < 0.5, draw.random() < 0.5, basis, Rules()
        )
        assert all(0 <= after <= before for before, after in zip(submitted, adjusted))
        assert min(sum(submitted), 1000) - 1e-9 <= sum(adjusted) <= 2000 + 1e-9


def screened(points, **cells):
    """Fuel costs 100 x 1.1 = $110/MMBtu. Returns each segment's allowance, and the pricing run's LMP at eco_max."""
    results = cleared([unit("A", 100, points, **{"fuel_price": 100, "cost_adder": 0} | cells)], 100)
    return results["offer_screens"].cells("allowable")[:-2], value(results, "lmps", "lmp", run="pricing")


@pytest.mark.parametrize(
    ("points", "cells", "allowable", "lmp"),
    [
        ([(50, 1050, 600), (100, 1500, 1200)], {"no_load_cost": 5000}, [1220, (132_000 - 57_500) / 50], 1050),
        ([(50, 1050, 600), (100, 1490, 1200)], {"no_load_cost": 5000}, [1220, 1490], 1490),
        ([(50, 1400, 600), (100, 1500, 1500)], {}, [1320, 1900], 1000),
        ([(20, 900, 200), (60, 1100, 600), (100, 1300, 1000)], {"sloped": True}, [1100, 1200, 1300], 1300),
        ([(100, 1200, 1000)], {"cost_adder": 0.1}, [1100 + 100], 1200),
        ([(100, 1050, 500)], {"cost_adder": 0.1, "performance_factor": 1.5}, [825 * 1.1], 1000),
        ([(100, 2010, 1800)], {"cost_adder": 0.1}, [2000], 1000),
        ([(100, 2100, 2000)], {"cost_adder": 0.1}, [2200], 2000),
        ([(0, 1100, 0)], {}, [None], 1000),
        ([(0, 1050, 0), (100, 1100, 1000)], {}, [None, 1100], 1100),
        ([(0, 1050, 0), (100, 1101, 1000)], {}, [None, 1100], 1000),
        ([(100, 1500, 1000)], {"incremental_verified": True}, [1100], 1500),
        ([(100, 1050, 1000)], {"incremental_verified": False}, [1100], 1000),
    ],
)
def test_the_segment_screen(points, cells, allowable, lmp):
    found, price = screened(points, **cells)
    assert (found, price) == (approx(allowable), approx(lmp, abs=1e-3))


def test_a_sloped_offer_is_cut_off_where_it_crosses_its_cap():
    results = cleared([unit("A", 100, [(0, 0), (100, 2000)], sloped=True)], [25, 75])
    assert results["lmps"].cells("lmp") == approx([500, 1500, 500, 1000], abs=1e-3)
    assert "verify" in results.notices[0].text


@pytest.mark.parametrize(
    ("start_up", "heat", "adjusted"),
    [(253, 1000, (800, 253, 50)), (254, 1000, (800, 150, 50)), (253, 700, (800, 253, 0))],
)
def test_the_start_up_and_no_load_screens(start_up, heat, adjusted):
    # A start may cost (200 x 88 + 5,000 + 400) x 1.1 = $25,300. At 700 MMBtu/h the segment, and so no-load, fails.
    data = {"fuel_price": 80, "start_fuel": 200, "start_maintenance": 5000, "station_service_cost": 400}
    found, _, results = priced(turbine(**offer((800, start_up, 50)) | {"price": [(100, 800, heat)]}, **data))
    assert (found, results.notices) == (approx(adjusted), [])


def test_a_seller_sees_what_an_idle_unit_would_count_for():
    results = cleared([unit("A", 100, 20), turbine(**offer((700, 400, 200)), commitment="economic")], 50)
    (row,) = results["offers_if_started"].rows()
    assert (row["submitted_composite"], row["composite"], row["branch"]) == (1300, 1000, "2.4(b)(iii)(4)")


def test_contradictory_cost_data_is_refused():
    with pytest.raises(CaseError, match=r"Mill.*heat_input"):
        clear(make_case([unit("Mill", 100, [(50, 20, 600), (100, 30, 500)])], 50))
