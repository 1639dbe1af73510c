import pytest
from pytest import approx

from tests.cases import cleared, line, unit, value

NEED = [{"service": "regulation", "mw": 10}]


def regulated(units, load, offers, settings=None, requirements=NEED, **tables):
    return cleared(units, load, settings, regulation_offers=offers, reserve_requirements=requirements, **tables)


def prices(results):
    (row,) = results["regulation_prices"].where(run="pricing").rows()
    return row["price"], row["capability_price"], row["performance_price"]


def awards(results):
    return results["regulation_awards"].where(run="dispatch").cells("mw")


@pytest.mark.parametrize(("regulating", "mw", "opportunity"), [("A", [90, 15], 15), ("B", [95, 10], 15)])
def test_regulation_needs_room_both_ways_and_its_price_includes_what_that_costs(regulating, mw, opportunity):
    offers = [{"unit": regulating, "mw": 20, "capability_offer": 4, "performance_offer": 0.5}]
    results = regulated([unit("A", 100, 20), unit("B", 100, 35)], 105, offers, {"traditional_mileage": 6})
    assert results["schedules"].where(run="dispatch").cells("mw") == mw
    assert prices(results) == (4 + 3 + opportunity, 4 + opportunity, 3)


def test_benefits_factor_and_accuracy_scale_the_mw_and_the_offers():
    offers = [
        {"unit": "A", "mw": 20, "signal": "dynamic", "accuracy": 0.8, "capability_offer": 5, "performance_offer": 0.1}
    ]
    curve = [{"mw": 0, "factor": 3}, {"mw": 32, "factor": 2}]  # 2.5 at 20 x 0.8 MW, so each MW is worth 2
    results = regulated([unit("A", 100, 20)], 50, offers, {"dynamic_mileage": 30}, benefits_curve=curve)
    assert (awards(results), prices(results)) == ([5], approx((4, 2.5, 1.5)))


def test_a_benefits_factor_under_a_tenth_does_not_clear():
    offers, curve = [{"unit": "A", "mw": 20, "signal": "dynamic"}], [{"mw": 0, "factor": 0.09}]
    assert awards(regulated([unit("A", 100, 20)], 50, offers, benefits_curve=curve)) == [0]


def test_equal_offers_share_and_none_is_bought_beyond_the_need():
    offers = [{"unit": "A", "mw": 10}, {"unit": "B", "mw": 30}]
    assert awards(regulated([unit("A", 100, 20), unit("B", 100, 20)], 100, offers)) == approx([2.5, 7.5], abs=1e-4)


def test_a_regulating_unit_holds_no_secondary_reserve():
    needs = [*NEED, {"service": "thirty_minute", "mw": 30}]
    results = regulated([unit("A", 200, 20, ramp_rate=1)], 50, [{"unit": "A", "mw": 10}], {"rules": "rtor-2014"}, needs)
    assert value(results, "requirements", "shortage_mw", run="dispatch", service="thirty_minute") == 20


@pytest.mark.parametrize(("sellers", "price"), [(4, 5 + 12), (5, 40)])
def test_pivotal_regulation_suppliers_are_capped_at_cost_plus_12(sellers, price):
    # Without the three largest, 10 MW is left of four sellers (an index of 1), and 20 MW of five.
    names = "ABCDE"[:sellers]
    offers = [{"unit": name, "mw": 10, "capability_offer": 40, "capability_cost": 5} for name in names]
    results = regulated([unit(name, 100, 20) for name in names], 200, offers)
    assert prices(results)[0] == price
    assert results["pivotal_suppliers"].cells("residual_supply_index") == [sellers - 3] * sellers


# The price, and who regulates

TEN = [{"service": "regulation", "mw": 10}]
MARGINAL = unit("M", 500, 30, reserve_limit_mw=0)


def offering(name, mw=20, price=5, **cells):
    return {"unit": name, "mw": mw, "capability_offer": price, **cells}


def total_price(results, **where):
    return value(results, "regulation_prices", "price", **{"run": "pricing", "interval": 1, "zone": "RTO"} | where)


@pytest.mark.parametrize(
    ("cells", "price"),
    [
        ({"price": 20}, 5 + 10),
        ({"price": 20, "market": {"price": 28}}, 5 + 10),  # the lesser offer
        ({"price": 0, "type": "hydro"}, 5),  # the LMP is its period's average
        ({"price": 0, "type": "hydro", "spilling": True}, 5 + 30),
        ({"price": 200, "type": "load_response"}, 5),
        ({"price": 20, "type": "load_response"}, 5),
    ],
)
def test_the_price_carries_the_tariffs_opportunity_cost(cells, price):
    units = [MARGINAL, unit("A", 100, **cells)]
    assert total_price(cleared(units, 300, reserve_requirements=TEN, regulation_offers=[offering("A")])) == approx(
        price
    )


def test_room_is_measured_from_eco_min_and_merit_order_within_the_ramp():
    units = [MARGINAL, unit("A", 100, 20, eco_min=40, ramp_rate=1, initial_mw=90)]
    results = cleared(units, [300] * 6, reserve_requirements=TEN, regulation_offers=[offering("A")])
    assert set(results["schedules"].where(run="dispatch", unit="A").cells("mw")) == {90}
    assert total_price(results, interval=6) == 5 + 5 * 10 / 10  # it could reach only 95


@pytest.mark.parametrize("market", ["real_time", "day_ahead"])
@pytest.mark.parametrize("names", ["AB", "BA"])
@pytest.mark.parametrize("other_offer", [5, 6])
def test_the_only_source_of_secondary_reserve_does_not_regulate(market, names, other_offer):
    slow, other = names
    units = [unit(slow, 300, 30, eco_min=50, ramp_rate=2), unit(other, 300, 30, eco_min=50, reserve_limit_mw=0)]
    needs, offers = [*TEN, {"service": "thirty_minute", "mw": 60}], [offering(slow), offering(other, price=other_offer)]
    results = cleared(
        units, [300], {"rules": "rtor-2014", "market": market}, reserve_requirements=needs, regulation_offers=offers
    )
    assert set(results["requirements"].cells("shortage_mw")) == {0}
    assert value(results, "schedules", "regulation_mw", run="dispatch", unit=other) == approx(10)


def test_a_battery_regulates_in_real_time_as_it_did_day_ahead():
    units = [unit("G", 300, [(150, 10), (300, 100)]), unit("Cell", 50, 0, storage_mwh=100, charge_mw=25)]
    offers = [offering("Cell", price=2), offering("G", price=40)]
    results = cleared(units, [220, 50], {"market": "operating_day"}, reserve_requirements=TEN, regulation_offers=offers)
    assert total_price(results, market="real_time") == 2


def test_each_zone_has_its_own_prices_and_its_own_test():
    units = [unit("A", 300, 30, bus="East"), unit("B", 300, 30, bus="West")]
    results = cleared(
        units,
        {"East": 150, "West": 150},
        buses=[{"name": name, "reserve_zone": name} for name in ("East", "West")],
        lines=[line("West", "East")],
        reserve_requirements=[TEN[0] | {"zone": zone} for zone in ("East", "West")],
        regulation_offers=[offering("A", performance_offer=9), offering("B", price=10, performance_offer=1)],
    )
    prices = results["regulation_prices"].where(run="pricing")
    assert (prices.cells("price"), prices.cells("performance_price")) == ([0, 14, 11], [0, 9, 1])
    assert results["pivotal_tests"].cells("constraint") == ["regulation in East", "regulation in West"]


def test_an_absent_unit_is_not_in_the_benefits_stack():
    offers = [offering("M", price=8, signal="dynamic"), offering("Out", 60, 1, signal="dynamic")]
    curve, units = (
        [{"mw": 0, "factor": 2}, {"mw": 100, "factor": 0}],
        [MARGINAL, unit("Out", 200, 30, commitment="unavailable")],
    )
    assert (
        total_price(cleared(units, 200, reserve_requirements=TEN, regulation_offers=offers, benefits_curve=curve))
        == 8 / 1.6
    )


def test_failing_in_any_interval_caps_the_whole_hour():
    units, offers = (
        [unit(name, 200, 30) for name in "ABCDE"],
        [offering(name, 20, 60, capability_cost=8) for name in "ABCDE"],
    )
    rising = [{"table": "reserve_requirements", "name": "regulation", "column": "mw", "values": [10] * 11 + [40, 10]}]
    results = cleared(units, [500] * 13, reserve_requirements=TEN, regulation_offers=offers, profiles=rising)
    assert [total_price(results, interval=interval) for interval in (1, 12, 13)] == [20, 20, 60]
