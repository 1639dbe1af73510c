"""A made-up fleet of any size."""

import json
import math
import random
from pathlib import Path


def write_case(path: Path, units: int, intervals: int, market: str = "real_time") -> Path:
    """Two thirds are committed steam units, and a third are turbines that the market may start."""
    draw = random.Random(1)
    tables: dict[str, list[dict[str, object]]] = {"units": [], "offers": [], "offer_points": []}
    steam = 0.0
    for index in range(units):
        name, turbine, size = f"G{index}", index % 3 == 0, draw.uniform(50, 150)
        steam += size * (not turbine)
        kind = {"type": "combustion_turbine", "min_run_min": 60, "start_up_min": 8, "ramp_rate": size / 10}
        kind = kind if turbine else {"type": "steam", "commitment": "committed", "ramp_rate": size / 80}
        tables["units"].append({"name": name, "eco_min": size * (0.6 if turbine else 0.3), "eco_max": size} | kind)
        tables["offers"].append({"unit": name, "no_load_cost": 3 * size, "start_up_cost": 12 * size})
        price = draw.uniform(45, 110) if turbine else draw.uniform(8, 50)
        tables["offer_points"] += [{"unit": name, "mw": size * k / 3, "price": price + 2 * k} for k in (1, 2, 3)]
    a_day = 288 if market == "real_time" else 24
    load = [steam * (0.8 - 0.22 * math.cos(2 * math.pi * index / a_day)) for index in range(intervals)]
    tables["loads"] = [{"name": "Load", "mw": load[0]}]
    tables["profiles"] = [{"table": "loads", "name": "Load", "column": "mw", "values": load}]
    shares = {"synchronized": 0.015, "primary": 0.025}
    tables["reserve_requirements"] = [{"service": name, "mw": share * steam} for name, share in shares.items()]
    path.write_text(json.dumps({"settings": {"market": market, "intervals": intervals}, **tables}))
    return path
