import pytest

from tests.cases import make_case, turbine, unit, value
from workbench import Case, clear
from workbench.case import CaseError, apply_changes, apply_scenario, validate

GAS = [{"name": "gas", "price": 4}]


def fleet(load=150, settings=None, **tables):
    units = [unit("Coal", 200, 20, ramp_rate=2), turbine("A", participant="North"), turbine("B", 60)]
    return make_case(units, load, settings, **tables)


def burning(*points, **cells):
    """CT costs 10 x 4 + 3 = $43."""
    ct = {"name": "CT", "eco_max": 100, "commitment": "committed", "fuel": "gas", "heat_rate": 10, "vom": 3}
    tables = {"units": [ct | cells], "loads": [{"name": "Load", "mw": 50}], "fuels": GAS}
    return Case({}, tables | {"offer_points": [{"unit": "CT", "mw": 100} | point for point in points]})


def notices(case, changes):
    return " ".join(notice.text for notice in clear(apply_changes(case, changes)).notices)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("*", [300, 150, 150]),
        ("A", [200, 150, 100]),
        ("type:Combustion_Turbine", [200, 150, 150]),
        ("type:other", [300, 100, 100]),
        ("participant:North", [200, 150, 100]),
        ("participant:B", [200, 100, 150]),
        ("eco_max:200.0", [300, 100, 100]),
        ("ramp_rate:", [200, 150, 150]),
    ],
)
def test_a_name_picks_its_rows(name, expected):
    assert apply_changes(fleet(), {f"units.{name}.eco_max": "*1.5"}).column("units", "eco_max") == expected


@pytest.mark.parametrize("name", ["*", "type:other"])
def test_a_row_with_that_very_name_takes_the_change_alone(name):
    case = make_case([unit(name, 100, 20), unit("B", 100, 30)], 50)
    assert apply_changes(case, {f"units.{name}.eco_max": 70}).column("units", "eco_max") == [70, 100]


def test_offers_are_picked_by_their_units_columns_even_if_left_out():
    case = apply_changes(fleet(), {"offer_points.type:combustion_turbine.price": "*1.1"})
    assert case.column("offer_points", "price") == [20, 55, 66]
    assert apply_changes(burning(), {"offers.*.start_up_cost": 7}).column("offers", "start_up_cost") == [7]


def test_scaling_keeps_a_profile_and_setting_replaces_it():
    case = fleet([100, 200])
    scaled = apply_changes(case, {"loads.*.mw": "*1.1"})
    assert (scaled.column("loads", "mw"), scaled.column("profiles", "values")) == ([110], [[110, 220]])
    assert not apply_changes(case, {"loads.*.mw": 90}).rows("profiles")
    assert case == fleet([100, 200])


def test_changes_apply_in_order_and_defaults_and_settings_scale():
    changes = {"units.A.eco_max": 80, "units.*.eco_max": "*2", "units.A.performance_factor": "*1.1", "base_mva": "*2"}
    case = validate(apply_changes(fleet(), changes))
    assert case.column("units", "eco_max") == [400, 160, 200]
    assert (case.column("units", "performance_factor"), case.setting("base_mva")) == ([1, 1.1, 1], 200)


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("units.type:wind.eco_max", "*0.5", "no row of units has the type 'wind'"),
        ("units.typ:wind.eco_max", "1", "Did you mean 'type'"),
        ("lines.*.limit_mw", "*2", "lines has no rows"),
        ("units.*.eco_max", "*", "needs a number"),
        ("units.*.eco_max", "*nan", "needs a number"),
        ("units.*.commitment", "*2", "not a number"),
        ("units.*.ramp_rate", "*-1", "ramp_rate of Coal, times -1: -2 must be at least 0"),
    ],
)
def test_a_bad_change_is_refused_with_its_cause(key, text, cause):
    with pytest.raises(CaseError, match=cause):
        apply_changes(fleet(), {key: text})


def test_a_scenario_scales_a_fuel_with_no_notice():
    changes = [{"scenario": "Dear", "key": "fuels.*.price", "value": "*1.2"}]
    case = Case({}, burning().tables | {"scenarios": [{"name": "Dear"}], "scenario_changes": changes})
    results = clear(apply_scenario(case, "Dear"))
    assert value(results, "lmps", "lmp", run="pricing") == pytest.approx(10 * 4.8 + 3)
    assert not results.notices


@pytest.mark.parametrize(
    ("case", "changes", "told"),
    [
        (fleet(), {"units.A.fuel_price": 5}, "no cost of A is built from fuel_price"),
        (fleet(), {"units.*.fuel_price": "*1.2"}, "only cells that are blank"),
        (fleet(), {"units.*.ramp_rate": "*2"}, "no effect on A and B, whose ramp_rate is blank"),
        (fleet(fuels=GAS), {"fuels.gas.price": 5}, "no unit has gas as its fuel"),
        (fleet(fuels=GAS), {}, "No offer is built from the price of gas"),
        (fleet(), {"load_mw": "*1.2"}, "change loads.*.mw"),
        (fleet(), {"load_mw": 120}, "scales every load by 0.8, to peak at 120 MW"),
        (fleet(settings={"load_mw": 150}), {"loads.*.mw": "*2"}, "load_mw scales the loads back"),
        (burning(), {"units.*.fuel_price": "*1.2"}, "change fuels.gas.price"),
        (burning(fuel_price=3), {"fuels.gas.price": "*1.2"}, "CT, whose own fuel_price overrides"),
        (burning({"price": 48}), {"fuels.gas.price": "*1.2"}, "moved no offer or cost"),
        (burning({"heat_rate": 9}), {"units.CT.heat_rate": "*1.2"}, "moved no offer or cost"),
        (burning({}), {"offer_points.*.price": "*1.2"}, "built from fuel moves with"),
    ],
)
def test_a_change_that_can_have_had_no_effect_gets_a_notice(case, changes, told):
    assert told in notices(case, changes)


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        (fleet(), {"units.*.eco_min": "*0.5"}),
        (fleet(), {"load_mw": 150}),
        (burning(), {"units.CT.vom": 5, "units.fuel:gas.heat_rate": "*1.1"}),
        (burning({"price": 48}, no_load_fuel=50), {"fuels.gas.price": 5}),
    ],
)
def test_a_change_that_takes_effect_gets_none(case, changes):
    assert notices(case, changes) == ""


def test_an_offers_profile_is_scaled_though_its_short_name_also_fits_a_row_left_out():
    case = make_case([unit("A", 100, 20, no_load_cost=10, market={"price": 30})], 50)
    profile = {"table": "offers", "name": "A", "column": "no_load_cost", "values": [40]}
    case = Case({}, case.tables | {"offers": case.rows("offers")[:1], "profiles": [profile]})
    assert apply_changes(case, {"offers.*.no_load_cost": "*2"}).column("profiles", "values") == [[80]]
