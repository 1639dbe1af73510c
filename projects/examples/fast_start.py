"""Three made-up units that show why there is a pricing run."""

from projects.examples.rows import assemble, scenario, unit
from workbench.case import Case

NOTES = (
    "Made-up data. Coal and Gas can give 500 MW, and the load is 530 MW, so Peaker starts. It cannot run below "
    "50 MW, so Gas backs down to make room, and sets the dispatch run's price at $35: less than Peaker costs. "
    "The pricing run lets Peaker run at 30 MW, on its composite offer: $50 for energy, $10 for its start "
    "($1,000 over 100 MW for one hour) and $5 for no-load ($500 an hour over 100 MW). The LMP is $65."
)


def fast_start() -> Case:
    return assemble(
        {"notes": NOTES},
        unit("Coal", 100, 400, 20, type="steam"),
        unit("Gas", 40, 100, 35, type="combined_cycle"),
        unit(
            "Peaker",
            50,
            100,
            50,
            type="combustion_turbine",
            commitment="economic",
            start_up_min=10,
            min_run_min=60,
            no_load_cost=500,
            start_up_cost=1000,
        ),
        {"loads": [{"name": "City", "mw": 530}]},
        scenario("Light load", "Peaker is not needed, and both runs price at $35.", {"loads.City.mw": 480}),
        scenario("No fast-start pricing", "Nothing is relaxed, so the price stays at $35.", {"pricing": "dispatch"}),
        scenario(
            "Past its minimum run",
            "After its first hour Peaker's start-up cost drops out, and the price falls to $55.",
            {"units.Peaker.commitment": "committed", "units.Peaker.minutes_online": 90},
        ),
        scenario(
            "Slow to start",
            "Needing over an hour to start, Peaker is not a fast-start resource. The price stays at $35.",
            {"units.Peaker.start_up_min": 75},
        ),
    )
