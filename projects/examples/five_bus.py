"""PJM's five-bus teaching network, with the figures that Li and Bo published for it."""

from projects.examples.rows import assemble, scenario, unit
from workbench.case import Case, Row

NOTES = (
    "PJM's five-bus teaching network, with the figures published by Li and Bo; the map positions are made up. "
    "Brighton is the cheapest unit, but line D-E is full at 240 MW, so Solitude runs in its place. Those two set "
    "the prices at their own buses, $10 and $30. At D the next MW takes more of Solitude and less of Brighton, "
    "and costs $39.94: more than either offer."
)
BUSES = {"A": (0, 0), "B": (1, 0), "C": (2, 0), "D": (2, 1), "E": (0, 1)}
REACTANCES = {"A-B": 0.0281, "A-D": 0.0304, "A-E": 0.0064, "B-C": 0.0108, "C-D": 0.0297, "D-E": 0.0297}
LIMITS = {"A-B": 400, "D-E": 240}
LOADS = {"B": 300, "C": 300, "D": 400}


def five_bus() -> Case:
    return assemble(
        {"notes": NOTES},
        unit("Alta", 0, 40, 14, bus="A", type="steam"),
        unit("Park City", 0, 170, 15, bus="A", type="steam"),
        unit("Solitude", 0, 520, 30, bus="C", type="steam"),
        unit("Sundance", 0, 200, 40, bus="D", type="steam"),
        unit("Brighton", 0, 600, 10, bus="E", type="steam"),
        {
            "buses": [{"name": name, "x": x, "y": y} for name, (x, y) in BUSES.items()],
            "lines": [_line(name) for name in REACTANCES],
            "loads": [{"name": f"Load {bus}", "bus": bus, "mw": mw} for bus, mw in LOADS.items()],
        },
        scenario("Stronger line", "With D-E at 400 MW, every bus prices at $30.", {"lines.D-E.limit_mw": 400}),
        scenario("Night", "At 500 MW Brighton serves everyone, at $10.", {"load_mw": 500}),
        scenario("Line outage", "Without A-E, Brighton has only one way out.", {"lines.A-E.in_service": "false"}),
    )


def _line(name: str) -> Row:
    from_bus, to_bus = name.split("-")
    limit = {"limit_mw": LIMITS[name]} if name in LIMITS else {}
    return {"name": name, "from_bus": from_bus, "to_bus": to_bus, "reactance": REACTANCES[name], **limit}
