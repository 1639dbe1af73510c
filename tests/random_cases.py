"""Seeded random cases. Round numbers make kinks and ties common."""

import random

from tests.cases import line, make_case, unit

TYPES = ("steam", "combustion_turbine", "combustion_turbine", "diesel", "combined_cycle", "load_response")
COMMITMENTS = ("committed", "committed", "economic", "economic", "economic", "self_scheduled", "offline", "unavailable")


def random_unit(draw, name, buses):
    eco_max = draw.choice((20, 50, 100, 200))
    points = sorted(draw.sample(range(10, eco_max + 1, 10), draw.choice((1, 2))))
    prices = sorted(draw.choice((0, 15, 20, 20, 35, 50, 80, 140)) for _ in points)
    cells = {
        "type": draw.choice(TYPES),
        "commitment": draw.choice(COMMITMENTS),
        "bus": draw.choice(buses),
        "participant": draw.choice(("North", "South", "East", None)),
        "eco_min": eco_max * draw.choice((0, 0, 0.2, 0.5, 1)),
        "ramp_rate": draw.choice((None, None, 0.5, 2, 10)),
        "start_up_min": draw.choice((None, 5, 20, 180)),
        "min_run_min": draw.choice((0, 12, 60, 120)),
        "min_down_min": draw.choice((0, 0, 30, 120)),
        "minutes_online": draw.choice((None, 0, 10, 600)),
        "reserve_offer": draw.choice((0, 0, 0, 4)),
        "reserve_limit_mw": draw.choice((None, None, None, 10)),
        "no_load_cost": draw.choice((0, 100, 500)),
        "start_up_cost": draw.choice((0, 300, 1000)),
        "cold_start_cost": draw.choice((None, 2000)),
        "max_daily_starts": draw.choice((None, None, 1)),
        "sloped": draw.random() < 0.2,
    }
    if cells["minutes_online"] and draw.random() < 0.6:
        cells["initial_mw"] = eco_max * draw.choice((0.3, 0.5, 1))
    return unit(name, eco_max, list(zip(points, prices)), **cells)


def random_case(seed, intervals=1, **settings):
    draw = random.Random(seed)
    buses = [f"B{index}" for index in range(draw.choice((1, 2, 4)))]
    pairs = [(draw.choice(buses[:index]), bus) for index, bus in enumerate(buses) if index]
    pairs += [("B3", "B0")] * (len(buses) == 4)
    lines = [line(*pair, draw.choice((0.05, 0.1)), limit_mw=draw.choice((None, 40, 100))) for pair in pairs]
    units = [random_unit(draw, f"G{index}", buses) for index in range(draw.randint(4, 9))]
    level = 0.45 * sum(each["eco_max"] for each in units) / len(buses)
    load = {bus: [10 * round(level * draw.uniform(0.5, 1.4) / 10) for _ in range(intervals)] for bus in buses}
    requirements = [
        {"service": service, "zone": zone, "mw": draw.choice((10, 30, 60))}
        for zone in ("RTO", "Sub")
        for service in ("synchronized", "primary", "thirty_minute")
        if draw.random() < 0.35
    ]
    return make_case(
        units,
        load,
        {"rules": draw.choice(("pjm-2022", "fast-start-2021", "rtor-2014")), "pricing": "fast_start"} | settings,
        buses=[{"name": bus, "reserve_zone": "Sub" if bus == "B0" else None} for bus in buses],
        lines=lines,
        reserve_requirements=requirements,
    )
