"""A made-up summer afternoon around the requirement example of PJM's 2014 slides."""

import math

from projects.examples.rows import Rows, assemble, profile, scenario, unit
from workbench.case import Case, Row

NOTES = (
    "The 160,000 MW peak, the 2,063 MW primary requirement and the limits and ramps of units A to D come from PJM's "
    "2014 slides on real-time operating reserve. Everything else is made up, and each large unit stands for a fleet. "
    "A to D were scheduled outside the market. Their 1,500 MW of eco_min is over 0.5% of the peak, which triggers "
    "RTOR at 2,063 + 2,080 = 4,143 MW. Calling E at 16:00 raises it to 5,143 MW. Near the peak there is not that "
    "much to spare, and the $300 penalty factor enters the reserve prices and the LMP."
)
PEAK_MW = 160_000
HOURS = [14 + interval / 12 for interval in range(48)]
CALLED_AT_HOUR = 16


def hot_day() -> Case:
    load = [round(PEAK_MW - 14_000 * math.sin((hour - 16.5) / 1.8) ** 2, -1) for hour in HOURS]
    settings = {"rules": "rtor-2014", "start": "2026-07-15T14:00", "intervals": len(HOURS)}
    requirements: list[Row] = [
        {"service": "synchronized", "mw": 1400},
        {"service": "primary", "mw": 2063},
        {"service": "thirty_minute", "basis": "rtor"},
    ]
    return assemble(
        {"notes": NOTES, "peak_load_forecast_mw": PEAK_MW, "alerts": ["hot_weather"]} | settings,
        *_fleet(),
        *_additional_units(),
        {"loads": [{"name": "Load", "mw": PEAK_MW}], "reserve_requirements": requirements},
        profile("loads", "Load", "mw", load),
        scenario(
            "RTOR not triggered",
            "With no alert and a threshold of 2% there is no thirty-minute requirement, and prices show no scarcity.",
            {"alerts": None, "rtor_trigger_share": 0.02},
        ),
        scenario("Fast-start pricing", "The turbines' commitment costs enter the price.", {"pricing": "fast_start"}),
        scenario("Rules of 2022", "The same shortage, with an $850 penalty factor.", {"rules": "pjm-2022"}),
        scenario("Hotter still", "At 163,500 MW, all three reserves run short.", {"load_mw": 163_500}),
    )


def _fleet() -> list[Rows]:
    sunshine = [round(9000 * math.cos((hour - 13) / 4.16), -1) for hour in HOURS]
    turbines = [
        unit(
            f"Turbines {number}",
            1500,
            2500,
            50 + 20 * number,
            type="combustion_turbine",
            commitment="economic",
            ramp_rate=200,
            start_up_min=5,
            min_run_min=60,
            no_load_cost=15_000,
            start_up_cost=30_000,
        )
        for number in range(1, 7)
    ]
    return [
        unit("Nuclear", 32_000, 32_000, 8, type="nuclear", commitment="self_scheduled"),
        unit("Solar", 0, 9000, 0, type="solar", reserve_limit_mw=0),
        profile("units", "Solar", "eco_max", sunshine),
        unit("Coal", 20_000, 45_000, (22, 42), type="steam", ramp_rate=120),
        unit("Combined cycle", 20_000, 54_000, (28, 58), type="combined_cycle", ramp_rate=250),
        unit("Hydro", 0, 5000, 62, type="hydro", ramp_rate=200),
        unit("Oil steam", 1000, 4000, (100, 190), type="steam", ramp_rate=160),
        *turbines,
    ]


def _additional_units() -> list[Rows]:
    early = {"type": "steam", "additionally_scheduled": "before_day_ahead"}
    late = {"type": "steam", "additionally_scheduled": "after_day_ahead", "called_at_hour": CALLED_AT_HOUR}
    return [
        unit("A", 500, 1000, 95, ramp_rate=10, **early),
        unit("B", 200, 300, 105, ramp_rate=1, **early),
        unit("C", 500, 800, 115, ramp_rate=5, **early),
        unit("D", 300, 400, 125, ramp_rate=5, **early),
        unit("E", 600, 1000, 140, ramp_rate=15, **late),
        profile("units", "E", "commitment", ["unavailable" if h < CALLED_AT_HOUR else "committed" for h in HOURS]),
    ]
