"""Tiers, load response, condensers, energy use, and units that are held off."""

import pytest
from pytest import approx

from tests.cases import cleared, make_case, turbine, unit
from workbench import CaseError, clear
from workbench.studies.explain.entry import explain_price
from workbench.studies.explain.explanation import Question
from workbench.studies.explain.setters import price_setters

SLIDES, M = {"rules": "rtor-2014"}, unit("M", 500, 30, reserve_limit_mw=0)


def needs(mw, service="synchronized", **cells):
    return {"reserve_requirements": [{"service": service, "mw": mw, **cells}]}


def price(results, product="synchronized"):
    return results["reserve_prices"].where(run="pricing", product=product).cells("price")[-1]


def held(results, name, column="synchronized_mw"):
    return results["schedules"].where(run="dispatch", unit=name).cells(column)[-1]


def block(name, offer):
    return unit(name, 100, offer, eco_min=100, commitment="economic", start_up_min=5)


def test_a_unit_held_off_puts_its_opportunity_cost_in_the_price():
    case = make_case([M | {"price": 330}, block("CT", 300)], 300, SLIDES, **needs(100, "primary"))
    results = clear(case)
    assert [price(results, product) for product in ("synchronized", "non_synchronized", "secondary")] == [30, 30, 0]
    (move,) = explain_price(case, Question("real_time", 1, "RTO", "non_synchronized")).moves
    assert (move.name, move.amount) == ("CT", approx(30))


def test_a_unit_that_is_off_for_another_reason_does_not():
    # CT would earn at $330, but does not fit in the load. Dear has reserve to give for nothing.
    units = [M | {"price": 330}, block("CT", 300), block("Dear", 900)]
    results = cleared(units, 50, SLIDES, **needs(100, "primary"))
    assert (price(results, "non_synchronized"), held(results, "CT", "non_synchronized_mw")) == (0, 0)


@pytest.mark.parametrize("market", ["real_time", "day_ahead"])
@pytest.mark.parametrize(("required", "expected"), [(15, 0), (30, 7 + 10)])
def test_a_reserve_offer_applies_only_beyond_tier_1(market, required, expected):
    units = [M, unit("A", 100, [(80, 20), (100, 40)], reserve_offer=7)]
    assert price(cleared(units, [300], SLIDES | {"market": market}, **needs(required))) == expected


def test_a_unit_that_has_long_been_held_back_has_no_tier_1():
    results = cleared([M, unit("A", 100, 20, ramp_rate=2)], [300] * 4, SLIDES, **needs(20))
    assert (held(results, "A"), held(results, "A", "tier_1_mw")) == (20, 0)


def test_fast_start_pricing_changes_no_tier():
    units, settings = (
        [unit("A", 100, 20), turbine(reserve_limit_mw=0)],
        {"rules": "fast-start-2021", "synchronized_extension_mw": 0},
    )
    results = cleared(units, [120] * 12, settings, **needs(5))
    assert held(results, "A", "tier_1_mw") == 5
    assert not results["settlement"].where(unit="A", item="synchronized_reserve")


@pytest.mark.parametrize(("offer", "commitment"), [(300, "economic"), (300, "offline"), (20, "committed")])
def test_load_response_holds_reserve_at_its_offer_alone(offer, commitment):
    responder = unit("DR", 30, offer, type="load_response", commitment=commitment, start_up_cost=500, reserve_offer=5)
    results = cleared([M, responder], 200, SLIDES, **needs(20, "primary"))
    assert (held(results, "DR"), held(results, "DR", "commitment")) == (20, commitment == "committed")
    assert price(results) == approx(5, abs=1e-4)


@pytest.mark.parametrize(("rules", "mw", "expected"), [("fast-start-2021", 10, 10), ("pjm-2022", 40, 0)])
def test_load_response_meets_a_quarter_of_dasr(rules, mw, expected):
    units = [M, unit("A", 100, 20), unit("DR", 60, 300, type="load_response", commitment="offline", start_up_min=20)]
    settings = {"rules": rules, "market": "day_ahead", "thirty_minute_extension_mw": 0}
    results = cleared(units, [300], settings, **needs(40, "thirty_minute"))
    assert (held(results, "DR", "secondary_mw"), price(results, "secondary")) == (mw, expected)


def test_a_condenser_counts_as_synchronized_reserve_and_as_nothing_else():
    units = [M, unit("A", 100, 20), turbine(commitment="offline", start_up_min=5)]
    condensing = [{"unit": "CT", "purpose": "post_contingency", "synchronized_mw": 50}]
    results = cleared(units, [300] * 12, SLIDES, condensing=condensing, **needs(70, "primary"))
    assert (held(results, "CT"), held(results, "CT", "non_synchronized_mw"), price(results)) == (50, 0, 10)
    assert results["settlement"].where(unit="CT")["amount"].sum() == approx(500)


def test_energy_use_is_in_the_price():
    units, use = [M, unit("K", 20, 200, reserve_offer=2)], [{"unit": "K", "mw": 2}]
    assert price(cleared(units, 300, SLIDES, reserve_energy_use=use, **needs(20))) == 2 + 2 * 30 / 20


def test_dasr_does_not_foresee_units_called_on_the_day():
    early = unit("Early", 1000, 60, eco_min=500, ramp_rate=10, additionally_scheduled="before_day_ahead")
    late = early | {"name": "Late", "additionally_scheduled": "after_day_ahead"}
    (row,) = clear(make_case([early, late], 1000, {"peak_load_forecast_mw": 160_000}))["rtor"].rows()
    assert (row["triggered"], row["dasr_mw"]) == (True, approx(0.0627 * 160_000))


def test_a_multiple_of_the_largest_unit():
    results = cleared([M], 100, **needs(None, basis="largest_unit", multiple=1.5))
    assert results["requirements"].cells("required_mw") == [750, 750]
    with pytest.raises(CaseError, match="largest_unit"):
        clear(make_case([M], 100, **needs(10, multiple=1.5)))


def test_a_bid_or_a_store_is_named_when_it_sets_the_price():
    bids = [{"name": "Mill", "kind": "demand", "mw": 100, "price": 35}]
    results = cleared([unit("G", 150, 20)], [100], {"market": "day_ahead"}, bids=bids)
    assert price_setters(results, "day_ahead", 1, "pricing") == [("Mill", "demand bid", 35)]
    units = [
        unit("G", 300, [(150, 10), (300, 100)]),
        unit("Cell", 50, 0, storage_mwh=200, initial_mwh=0, round_trip_efficiency=0.8),
    ]
    (setter,) = price_setters(cleared(units, [100, 170], {"market": "day_ahead"}), "day_ahead", 2, "pricing")
    assert (setter.name, setter.price) == ("Cell", 12.5)
