"""A made-up system shaped like PJM, on a summer day and in a cold snap."""

from dataclasses import replace

from projects.examples.region.demand import demand
from projects.examples.region.fleet import fleet
from projects.examples.region.grid import INTERFACE, SUB_ZONE, grid
from projects.examples.region.weather import HOURS, Weather
from projects.examples.rows import Rows, assemble, profile, scenario
from workbench.case import Case, Row, apply_changes
from workbench.case.clock import PER_HOUR

MADE_UP = "Made-up data: the twenty zones have PJM's names, but no load, line, unit, offer or company is real. "
SUMMER_NOTES = MADE_UP + (
    "Overnight, storage charges and western power fills the West to East interface. Load beats its forecast on a hot "
    "afternoon, and turbines start and set the price. DPL's combined cycle trips at 15:00, and imports there are held "
    "to what would survive the loss of a line. The hot weather alert triggers RTOR, which rises when an oil unit is "
    "called at noon."
)
WINTER_NOTES = MADE_UP + (
    "Gas in the east costs about $90/MMBtu, so turbines there offer over $1,000 and go through the screens. One "
    "fails them. Units freeze one after another before the morning peak, reserve runs short, and a voltage "
    "reduction in MAD from 07:30 to 08:00 holds its reserve prices at their caps."
)
SUMMER = Weather(
    peak_mw=143_000,
    load=(70, 63, 60, 63, 72, 83, 92, 98, 100, 98, 91, 82, 72),
    surprise=0.012,
    daylight=(6, 20.5),
    sun=0.85,
    wind=0.2,
    west_gas=3.6,
    east_gas=4.6,
)
WINTER = Weather(
    peak_mw=138_000,
    load=(84, 83, 86, 95, 100, 94, 88, 85, 87, 95, 94, 88, 82),
    surprise=0.02,
    daylight=(7.5, 17),
    sun=0.45,
    wind=0.35,
    west_gas=9,
    east_gas=90,
)
FROZEN = {  # the clock hours between which a unit is out
    "AEP Coal 2": (5, 14),
    "PPL CC 1": (5.5, 11),
    "APS Coal 3": (6, 24),
    "Dominion CC 2": (6.5, 10),
    "PSEG CT 1": (6.5, 12),
    "PENELEC Coal 1": (7, 9),
    "PECO CC 1": (7.25, 9.5),
    "PSEG Nuclear 1": (7.25, 24),
    "ME CC 1": (7.25, 8.5),
    "Dominion Coal 1": (7.5, 9),
}


def summer_day() -> Case:
    called, hour = "PEPCO Oil 1", 12
    commitment = ["offline" if now < hour else "committed" for now in HOURS]
    case = _day(
        SUMMER,
        {"notes": SUMMER_NOTES, "start": "2026-07-15T00:00", "alerts": ["hot_weather"]},
        grid(interface_mw=13_800),
        {"outages": [{"unit": "DPL CC 1"} | _intervals(15, 17)]},
        profile("units", called, "commitment", commitment, "real_time"),
        scenario("No fast-start pricing", "Turbines' commitment costs stay out of the price.", {"pricing": "dispatch"}),
        scenario("Stronger interface", "West to East no longer binds.", {f"interfaces.{INTERFACE}.limit_mw": 20_000}),
        scenario("Marginal losses", "Prices rise with the distance from the generation.", {"losses": "true"}),
    )
    return apply_changes(case, _scheduled("BGE Oil 1", "before_day_ahead") | _called(called, hour))


def cold_snap() -> Case:
    actions = [
        {"zone": "RTO", "action": "maximum_generation"} | _intervals(7, 9),
        {"zone": SUB_ZONE, "action": "voltage_reduction"} | _intervals(7.5, 8),
    ]
    case = _day(
        WINTER,
        {"notes": WINTER_NOTES, "start": "2026-01-21T00:00", "alerts": ["cold_weather"]},
        grid(interface_mw=20_300),
        {"outages": [{"unit": name} | _intervals(*hours) for name, hours in FROZEN.items()]},
        {"emergency_actions": actions},
        scenario("Rules of 2014", "No offer sets a price above $1,000.", {"rules": "rtor-2014"}),
        scenario("Rules of 2021", "Thirty-minute reserve has a $300 penalty factor.", {"rules": "fast-start-2021"}),
        scenario("No mitigation", "Pivotal suppliers keep their market-based offers.", {"mitigation": "false"}),
    )
    # One turbine types an offer for $90 gas, but shows the screens only $60.
    typed = {"offer_points.BGE CT 1/1.price": 931.77, "offer_points.BGE CT 1/2.price": 1043.59}
    typed |= {"offers.BGE CT 1.no_load_cost": 32426, "offers.BGE CT 1.start_up_cost": 125476}
    unverified = typed | {"units.BGE CT 1.fuel_price": 60}
    return replace(apply_changes(case, _scheduled("BGE Oil 1", "before_day_ahead") | unverified), idle_changes=())


def _day(weather: Weather, settings: Row, *parts: Rows) -> Case:
    shared = {"market": "operating_day", "peak_load_forecast_mw": weather.peak_mw, "mip_gap": 0.01}
    mileage = {"traditional_mileage": 5, "dynamic_mileage": 15}
    return assemble(settings | shared | mileage, *fleet(weather), *demand(weather), *parts)


def _intervals(from_hour: float, to_hour: float) -> Row:
    return {"first_interval": round(from_hour * PER_HOUR) + 1, "last_interval": round(to_hour * PER_HOUR)}


def _scheduled(unit: str, when: str) -> Row:
    return {f"units.{unit}.additionally_scheduled": when, f"units.{unit}.commitment": "committed"}


def _called(unit: str, hour: int) -> Row:
    return {f"units.{unit}.additionally_scheduled": "after_day_ahead", f"units.{unit}.called_at_hour": hour}
