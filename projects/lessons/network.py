"""A lesson on congestion, in a made-up triangle whose flows can be worked out by hand."""

from projects.examples.rows import assemble, unit
from projects.lessons.steps import ask, lesson, slider, step
from workbench.case import Case, Row

BUSES = {"West": (0, 0), "North": (1, 1), "City": (2, 0)}
LIMIT = slider("Limit of West-City", "lines.West-City.limit_mw", 160, 400, 10)


def _line(from_bus: str, to_bus: str, **cells: float) -> Row:
    return {"name": f"{from_bus}-{to_bus}", "from_bus": from_bus, "to_bus": to_bus, "reactance": 0.1} | cells


def _triangle() -> Case:
    return assemble(
        {},
        unit("Coal", 0, 600, 20, bus="West", type="steam"),
        unit("Gas", 0, 600, 30, bus="North", type="combined_cycle"),
        {
            "buses": [{"name": name, "x": x, "y": y} for name, (x, y) in BUSES.items()],
            "lines": [_line("West", "City", limit_mw=250), _line("West", "North"), _line("North", "City")],
            "loads": [{"name": "City", "bus": "City", "mw": 450}],
        },
    )


def congestion() -> Case:
    return lesson(
        _triangle(),
        "Made-up data: three buses, joined by three equal lines.",
        step(
            "Power takes every path",
            "Network",
            "Three equal lines join three made-up buses. Coal, at West, serves City for $20. The way round by North "
            "is twice as long as the direct line, so it carries half as much.",
            slider("City's load", "loads.City.mw", 60, 540, 30),
            ask(
                "What flows on West-City at 300 MW of load?",
                300,
                "flows.mw",
                "run=dispatch; line=West-City",
                "Two thirds of it: 200 MW. No line is full, so every bus prices at $20.",
            ),
            setup="loads.City.mw=150",
        ),
        step(
            "A full line",
            "Network",
            "City takes 450 MW. Lower the limit until the line is full. Gas, at North, costs $30, but only a third "
            "of its output crosses that line, against two thirds of Coal's.",
            LIMIT,
            ask(
                "What is City's LMP with a 250 MW limit?",
                250,
                "lmps.lmp",
                "run=pricing; bus=City",
                "One more MW, with no more on the line, takes 2 MW more of Gas and 1 MW less of Coal: "
                "2 × 30 - 20 = $40, above either offer.",
            ),
            setup="lines.West-City.limit_mw=350",
            focus="City",
        ),
        step(
            "What the line is worth",
            "Network",
            "A line's shadow price is what one more MW of limit would save. Each MW moved from Gas to Coal saves "
            "$10, and adds a third of a MW to the line.",
            LIMIT,
            ask(
                "What is the shadow price with a 250 MW limit?",
                250,
                "flows.shadow_price",
                "run=pricing; line=West-City",
                "One MW of limit lets 3 MW move from Gas to Coal: 3 × 10 = $30.",
            ),
            setup="lines.West-City.limit_mw=350",
        ),
        step(
            "Where the money goes",
            "Settlement",
            "Load pays the price at its bus, and each unit earns the price at its own. With a full line, more is "
            "paid in than out. This step settles one hour.",
            LIMIT,
            ask(
                "What is the congestion surplus with a 250 MW limit?",
                250,
                "surplus.congestion",
                "market=real_time",
                "450 × 40 - 300 × 20 - 150 × 30 = $7,500: the shadow price times the limit.",
            ),
            setup="intervals=12; lines.West-City.limit_mw=350",
        ),
    )
