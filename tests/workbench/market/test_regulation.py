import pytest
from pytest import approx

from tests.cases import cleared, unit, value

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
