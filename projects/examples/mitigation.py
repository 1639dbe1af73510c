"""A made-up load pocket, whose largest suppliers fail the three-pivotal-supplier test."""

from projects.examples.rows import Rows, assemble, scenario, unit
from workbench.case import Case

NOTES = (
    "Made-up data. The city needs 330 MW and the line brings 200 MW, so 130 MW must come from the 400 MW inside it. "
    "Harbor and Bayside are affiliates, and count as one supplier, Coastal, with 120 MW. Without Coastal, Ridge "
    "(100 MW) and Mill (60 MW), only 120 MW is left: an index of 0.92, so all three fail and go on their cost "
    "schedules. Each of the four small suppliers has an index of 1.15, passes, and keeps its market-based offer. "
    "Mill is a frequently mitigated unit, so its cap is its $40 cost plus $20. Ridge sets the city's LMP at $55. "
    "The Offers page shows the test."
)
SELLERS = {  # MW, cost-based offer, market-based offer
    "Harbor": (70, 50, 90),
    "Bayside": (50, 52, 95),
    "Ridge": (100, 55, 100),
    "Mill": (60, 40, 110),
    "Brewery": (30, 62, 75),
    "Campus": (30, 63, 76),
    "Dockyard": (30, 64, 77),
    "Foundry": (30, 65, 78),
}
MILL_CAP = {"level": "frequently_mitigated", "capped_share": 0.65, "net_revenue": 30_000, "avoidable_cost": 45_000}


def mitigation() -> Case:
    return assemble(
        {"notes": NOTES, "reference_bus": "Plains"},
        *(_seller(name, *offer) for name, offer in SELLERS.items()),
        unit("Prairie", 0, 800, 25, bus="Plains", type="steam"),
        {
            "buses": [{"name": "Plains", "x": 0, "y": 0}, {"name": "City", "x": 1, "y": 0}],
            "lines": [{"name": "Tie", "from_bus": "Plains", "to_bus": "City", "reactance": 0.05, "limit_mw": 200}],
            "loads": [{"name": "City", "bus": "City", "mw": 330}],
            "participants": [{"name": name, "parent": "Coastal"} for name in ("Harbor", "Bayside")],
            "offer_caps": [{"unit": "Mill"} | MILL_CAP],
        },
        scenario("No mitigation", "On its market-based offer, Harbor sets $90.", {"mitigation": "false"}),
        scenario(
            "Stronger line",
            "With only 110 MW needed, everyone passes. The LMP rises to Foundry's market-based $78.",
            {"lines.Tie.limit_mw": 220},
        ),
    )


def _seller(name: str, mw: float, cost: float, market: float) -> Rows:
    rows = unit(name, 5, mw, cost, bus="City", participant=name, type="steam", commitment="economic")
    rows["offers"].append({"unit": name, "schedule": "market"})
    rows["offer_points"].append({"unit": name, "schedule": "market", "mw": mw, "price": market})
    return rows
