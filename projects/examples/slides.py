"""The two market clearing examples of PJM's 2014 slides on real-time operating reserve."""

from projects.examples.rows import assemble, scenario, unit
from workbench.case import Case

# Offer in $/MWh, and MW of thirty-minute reserve.
UNITS = {"A": (10, 20), "B": (20, 40), "C": (30, 60), "D": (50, 70), "E": (55, 30), "F": (70, 25), "G": (80, 40)}
SOURCE = "The figures are those of PJM's 2014 slides on real-time operating reserve. "
NOTES = {
    2600: "The next MW of load comes from E, at $55. E, F and G can hold only 95 of the 100 MW of reserve, so D "
    "backs down by 5 MW. Each of those MW would have earned $55 - $50, which makes the reserve price $5.",
    3300: "The next MW of load comes from G, at $80. D, E and F all back down to hold reserve. D gives up the most, "
    "$80 - $50 on each MW, which makes the reserve price $30.",
}


def slides(load_mw: int) -> Case:
    requirement = "reserve_requirements.thirty_minute.mw"
    return assemble(
        {"notes": SOURCE + NOTES[load_mw], "rules": "rtor-2014"},
        *(unit(name, 100, 500, price, type="steam", reserve_limit_mw=mw) for name, (price, mw) in UNITS.items()),
        {
            "loads": [{"name": "Load", "mw": load_mw}],
            "reserve_requirements": [{"service": "thirty_minute", "mw": 100}],
        },
        scenario("No reserve", "With no requirement, nobody is held back and reserve is free.", {requirement: 0}),
        scenario("More reserve", "Cheaper units back down, so reserve costs more.", {requirement: 180}),
        scenario("Shortage", "The units cannot hold 300 MW: reserve prices at its $300 penalty.", {requirement: 300}),
    )
