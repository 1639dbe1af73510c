"""Made-up turbines on a day of very dear gas, each of which meets the $1,000 and $2,000 caps in its own way."""

from typing import Any

from projects.examples.rows import Rows, assemble, scenario, unit
from workbench.case import Case

NOTES = (
    "Made-up data: gas costs $100/MMBtu. Modest's composite offer is $800, so it is not reviewed. Verified counts "
    "for all of its $1,400. Unproven gave no cost data, and its $1,200 counts for $1,000. So does Trader's "
    "market-based offer, which is above its cost. Extreme is verified, but its $2,300 is cut to $2,000. Standby is "
    "off; if it started, only its incremental $1,500 would count. Screened offers its last segment at $1,600, where "
    "the screen allows $1,410. That segment is held to the $1,200 of the one before, and its no-load cost fails with "
    "it. With its $150 of start-up cost, Screened sets the LMP at $1,350. The Offers page shows each unit."
)
VERIFIED = {"incremental_verified": True, "no_load_verified": True, "start_up_verified": True}
SCREENED_POINTS = ((40, 1050, 420), (80, 1200, 820), (100, 1600, 1020))  # MW, $/MWh, MMBtu/h


def caps() -> Case:
    costs = {"fuel_price": 100, "start_fuel": 150, "start_maintenance": 2000, "station_service_cost": 500}
    points = [{"unit": "Screened", "mw": mw, "price": price, "heat_input": heat} for mw, price, heat in SCREENED_POINTS]
    off = {"commitment": "offline", "minutes_online": 0}
    return assemble(
        {"notes": NOTES},
        _turbine("Screened", 1600, 150, 40, **costs) | {"offer_points": points},
        _turbine("Modest", 600, 120, 80),
        _turbine("Verified", 1100, 200, 100, **VERIFIED),
        _turbine("Unproven", 700, 300, 200),
        _turbine("Trader", 750, 100, 50),
        {
            "offers": [{"unit": "Trader", "schedule": "market", "start_up_cost": 25_000, "no_load_cost": 15_000}],
            "offer_points": [{"unit": "Trader", "schedule": "market", "mw": 100, "price": 900}],
        },
        _turbine("Extreme", 1700, 400, 200, **VERIFIED),
        _turbine("Standby", 1500, 500, 200, incremental_verified=True, **off),
        unit("Coal", 200, 500, 40, type="steam"),
        {"loads": [{"name": "City", "mw": 890}]},
        scenario(
            "Challenge granted",
            "Screened's curve and no-load cost are verified after all. Verified undercuts its last segment, at $1,400.",
            {"offers.Screened/cost.incremental_verified": "true", "offers.Screened/cost.no_load_verified": "true"},
        ),
        scenario("Colder", "Extreme is needed, and sets the LMP at the $2,000 cap.", {"loads.City.mw": 1050}),
        scenario("Milder", "The offers that were held to $1,000 set the LMP.", {"loads.City.mw": 750}),
    )


def _turbine(name: str, incremental: float, start_up: float, no_load: float, **cells: Any) -> Rows:
    """100 MW, just started for an hour. The three parts of its composite offer are in $/MWh."""
    timing = {"start_up_min": 10, "min_run_min": 60, "minutes_online": 5}
    costs = {"start_up_cost": 100 * start_up, "no_load_cost": 100 * no_load}
    return unit(name, 20, 100, incremental, type="combustion_turbine", **(timing | costs | cells))
