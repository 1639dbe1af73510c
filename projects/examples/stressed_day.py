"""Three made-up hours in which every item of the settlement arises."""

import math
from typing import Any

from projects.examples.rows import Rows, assemble, profile, scenario, unit
from workbench.case import Case, Row

NOTES = (
    "Made-up data: three hours in which everything goes wrong, to show every line of a statement. Load comes in over "
    "its forecast, the line from the west fills, and reserve runs short in the second hour. The operator moves units "
    "by hand for reliability and for voltage, leaves one scheduled turbine off, cancels a start, and has another "
    "turbine condense. Nuclear falls short of its schedule, and Oil steam of its reserve. Open the Settlement page, "
    "choose a participant, and click a line. Day-ahead ten-minute reserve is paid only under the rules of 2022."
)
INTERVALS = 36
# Each load's participant, bus and MW in the three hours of its forecast.
_LOADS = {
    "Farms": ("Valley Electric", "West", [380, 420, 400]),
    "Towns": ("Valley Electric", "Central", [420, 480, 450]),
    "City": ("Metro Power", "East", [800, 900, 840]),
}


def stressed_day() -> Case:
    settings = {"market": "operating_day", "rules": "fast-start-2021", "start": "2026-07-15T15:00", "intervals": 3}
    settings |= {"peak_load_forecast_mw": 2000, "load_forecast_error": 0.043, "alerts": ["hot_weather"]}
    return assemble(
        {"notes": NOTES, "losses": True, "mitigation": False, "dynamic_mileage": 3.0} | settings,
        _network(),
        *_fleet(),
        *_demand(),
        _services(),
        *_operator_actions(),
        _reserve_events(),
        _allocation(),
        *_outside_trades(),
        scenario("No fast-start pricing", "Prices are the dispatch run's.", {"pricing": "dispatch"}),
        scenario("Rules of 2022", "Reserves settle day ahead and in balancing, without tiers.", {"rules": "pjm-2022"}),
    )


def _span(first: int, last: int) -> Row:
    return {"first_interval": first, "last_interval": last}


def _network() -> Rows:
    line = {"reactance": 0.02, "resistance": 0.001}
    return {
        "buses": [
            {"name": "West", "zone": "AEP"},
            {"name": "Central", "zone": "PPL"},
            {"name": "East", "zone": "PSEG"},
        ],
        "lines": [
            {"name": "West-Central", "from_bus": "West", "to_bus": "Central", "limit_mw": 720} | line,
            {"name": "Central-East", "from_bus": "Central", "to_bus": "East"} | line,
        ],
    }


def _fleet() -> list[Rows]:
    west: Row = {"participant": "Western Generation", "bus": "West"}
    central: Row = {"participant": "River Energy", "bus": "Central"}
    east: Row = {"participant": "Harbor Steam", "bus": "East", "type": "steam", "no_load_cost": 600}
    east |= {"additionally_scheduled": "before_day_ahead"}
    turbine: Row = {"participant": "Peak Partners", "bus": "East", "type": "combustion_turbine", "ramp_rate": 15}
    turbine |= {"commitment": "economic", "start_up_min": 5, "min_run_min": 60}
    turbine |= {"no_load_cost": 400, "start_up_cost": 900}
    return [
        unit("Nuclear", 400, 400, 8, type="nuclear", commitment="self_scheduled", **west),
        profile("units", "Nuclear", "metered_mw", [400] * 24 + [350] * 12, "real_time"),
        unit("Wind", 0, 150, 0, type="wind", reserve_limit_mw=0, **west),
        unit("Coal 1", 150, 500, (22, 38), type="steam", ramp_rate=6, reserve_limit_mw=15, **west),
        unit("Coal 2", 100, 250, (26, 38), type="steam", ramp_rate=4, reserve_limit_mw=15, reserve_offer=3, **west),
        unit("Combined cycle", 150, 450, (35, 60), type="combined_cycle", ramp_rate=10, reserve_offer=4, **central),
        unit("Hydro", 0, 100, 30, type="hydro", ramp_rate=20, **central),
        unit("Oil steam", 60, 140, (150, 190), ramp_rate=4, reserve_offer=6, **east),
        unit("Old steam", 20, 80, 260, commitment="economic", start_up_min=180, start_up_cost=4000, **east),
        unit("Turbine 1", 40, 80, 55, **turbine),
        unit("Turbine 2", 50, 100, 70, **turbine),
        unit("Turbine 3", 50, 100, 95, **turbine | {"ramp_rate": 3}),
        unit("Diesel", 5, 5, 450, type="diesel", **central),
        unit("Smelter", 0, 15, 900, type="load_response", bus="East", ramp_rate=5, start_up_cost=200, reserve_offer=1),
        unit("Turbine 4", 20, 40, 240, **turbine | {"commitment": "offline"}),
    ]


def _demand() -> list[Rows]:
    parts: list[Rows] = []
    for name, (participant, bus, forecast) in _LOADS.items():
        actual = [round(forecast[0] * (1 + 0.16 * math.sin(math.pi * at / 40) ** 2)) for at in range(INTERVALS)]
        parts += [
            {"loads": [{"name": name, "participant": participant, "bus": bus, "mw": forecast[0]}]},
            profile("loads", name, "mw", forecast, "day_ahead"),
            profile("loads", name, "mw", actual, "real_time"),
        ]
    trader = {"participant": "Tradewind", "mw": 20}
    bids = [{"name": "Virtual demand", "kind": "decrement", "price": 200, "bus": "East"} | trader]
    exports = [{"name": "Export", "kind": "export", "bus": "West"} | trader]
    town = {"name": "Millbrook", "metered_by": "Valley Electric", "share": 0.05}
    return [*parts, {"bids": bids, "transactions": exports, "participants": [town]}]


def _services() -> Rows:
    signal = [round(8 * math.sin(sample / 7), 1) for sample in range(360)]
    response = [0] * 6 + [mw / 2 for mw in signal[:-6]]  # a minute late, and half as far
    return {
        "reserve_requirements": [
            {"service": "synchronized", "mw": 70},
            {"service": "primary", "mw": 130},
            {"service": "thirty_minute", "basis": "dasr", "market": "day_ahead"},
            {"service": "thirty_minute", "basis": "rtor", "market": "real_time"},
            {"service": "regulation", "mw": 25},
        ],
        "regulation_offers": [
            {"unit": "Coal 1", "mw": 15, "capability_offer": 8, "performance_offer": 1},
            {"unit": "Combined cycle", "mw": 20, "capability_offer": 10, "performance_offer": 2},
        ],
        "regulation_signals": [{"unit": "Combined cycle", "signal": signal, "response": response}],
        "regulation_bilaterals": [{"seller": "Valley Electric", "buyer": "Metro Power", "mw": 3}],
    }


def _operator_actions() -> list[Rows]:
    def instruct(name: str, action: str, mw: float, first: int, last: int, **cells: Any) -> Row:
        return {"unit": name, "action": action, "mw": mw} | _span(first, last) | cells

    instructions = [
        instruct("Wind", "reduce", 110, 3, 6),
        instruct("Wind", "reduce", 120, 31, 34, reason="reactive"),
        instruct("Coal 2", "reduce", 180, 7, 8, agreed_amount=250),
        instruct("Coal 2", "reduce", 180, 35, 36, agreed_amount=150, reason="reactive"),
        instruct("Hydro", "reduce", 80, 19, 20),
        instruct("Hydro", "reduce", 80, 21, 22, reason="reactive"),
        instruct("Turbine 4", "raise", 20, 25, 30),
        instruct("Old steam", "raise", 20, 25, 36, reason="reactive"),
    ]
    condenser: Row = {"unit": "Turbine 4", "hourly_cost": 120, "energy_use_mw": 1, "start_up_cost": 100}
    purposes = {"reactive": _span(1, 6), "post_contingency": _span(13, 18), "other": _span(31, 36)}
    return [
        {"instructions": instructions, "cancellations": [{"unit": "Turbine 4", "first_interval": 10, "cost": 350}]},
        {"condensing": [condenser | {"purpose": purpose} | span for purpose, span in purposes.items()]},
        profile("units", "Turbine 1", "commitment", ["offline"] * 18 + ["economic"] * 18, "real_time"),
    ]


def _reserve_events() -> Rows:
    history: Row = {"days_since_failure": 5, "past_daily_price": 40}
    return {
        "reserve_events": [{"name": "First call"} | _span(9, 10), {"name": "Second call"} | _span(19, 20)],
        "reserve_responses": [{"event": "Second call", "unit": "Oil steam", "response_mw": 25} | history],
        "tier_1_reductions": [{"unit": "Coal 1", "mw": 5, "replaced_by": "Turbine 2"} | _span(27, 30)],
        "reserve_energy_use": [{"unit": "Oil steam", "mw": 2}],
    }


def _allocation() -> Rows:
    return {
        "commitment_reasons": [
            {"unit": "Turbine 4", "reason": "reliability", "constraint_kv": 230},
            {"unit": "Diesel", "reason": "black_start"} | _span(1, 6),
            {"unit": "Diesel", "reason": "interface"} | _span(7, 12),
        ],
        "control_area_payments": [{"name": "Neighbor", "amount": 100}],
    }


def _outside_trades() -> list[Rows]:
    contract = {"seller": "Western Generation", "buyer": "Metro Power", "bus": "Central"}
    bilaterals = [
        {"name": "Hedge", "mw": 200} | contract,
        {"name": "Top-up", "mw": 20, "market": "real_time"} | contract,
    ]
    parts: list[Rows] = [{"bilaterals": bilaterals}]
    for name, kind, first, last, terms in (
        ("Emergency purchase", "import", 17, 22, {"price": 900}),
        ("Emergency sale", "export", 9, 10, {"price": 400}),
        ("Excess energy", "export", 35, 36, {"price": 5, "minimum_generation": True}),
    ):
        flow = [10 * (first <= interval <= last) for interval in range(1, INTERVALS + 1)]
        parts += [
            {"transactions": [{"name": name, "kind": kind, "mw": 0, "bus": "Central", "participant": "Neighbor"}]},
            {"emergency_trades": [{"transaction": name} | _span(first, last) | terms]},
            profile("transactions", name, "mw", flow, "real_time"),
        ]
    return parts
