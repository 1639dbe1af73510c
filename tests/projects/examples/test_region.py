"""The twenty-zone examples hold what their notes promise."""

import pytest

from projects import load_case
from workbench.case.costs.building import with_offers
from workbench.case.tables.units import UNIT_TYPES

DAYS = ("summer-day", "cold-snap")


@pytest.mark.parametrize("name", DAYS)
def test_the_system_is_whole_and_always_the_same(name):
    case = load_case(name)
    assert case == load_case(name)
    assert set(case.column("units", "type")) == set(UNIT_TYPES)
    assert (len(case.rows("units")), len(case.rows("loads"))) == (200, 20)
    assert sum(case.column("loads", "mw")) == pytest.approx(case.setting("peak_load_forecast_mw"))
    assert case.setting("notes").startswith("Made-up data")


@pytest.mark.parametrize(("name", "over_1000"), [("summer-day", False), ("cold-snap", True)])
def test_only_the_cold_snap_has_fuel_costs_over_1000(name, over_1000):
    prices = [point["price"] for point in with_offers(load_case(name)).rows("offer_points") if "heat_input" in point]
    assert (max(prices) > 1000) == over_1000
