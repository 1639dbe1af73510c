"""Times real time, both runs, on a made-up fleet: `python benchmarks/real_time.py [--scaling]`.

The peer is this same model with a new CVXPY problem, and a new HiGHS instance, for each run of each interval.
"""

import math
import random
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import highspy
from markets import peak_memory

from solver.engine import Engine
from workbench import clear
from workbench.case import Case, validate
from workbench.market import clearing, real_time  # noqa: F401  # imported before the clock starts
from workbench.results import tabulation  # noqa: F401


def made_up_case(units: int, intervals: int) -> Case:
    """Two thirds are committed steam units, and a third are turbines that real time may start."""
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
    load = [steam * (0.8 - 0.22 * math.cos(2 * math.pi * index / 288)) for index in range(intervals)]
    tables["loads"] = [{"name": "Load", "mw": load[0]}]
    tables["profiles"] = [{"table": "loads", "name": "Load", "column": "mw", "values": load}]
    shares = {"synchronized": 0.015, "primary": 0.025}
    tables["reserve_requirements"] = [{"service": name, "mw": share * steam} for name, share in shares.items()]
    return validate(Case({"intervals": intervals}, tables))


def measure(units: int, intervals: int, afresh: bool = False) -> tuple[float, float, str]:
    """Seconds, production cost, and a line that describes the run."""
    solve, run, inside = Engine.solve, highspy.Highs.run, [0.0]

    def timed_run(highs: highspy.Highs) -> object:
        began = time.perf_counter()
        status = run(highs)
        inside[0] += time.perf_counter() - began
        return status

    highspy.Highs.run = timed_run
    if afresh:
        real_time.changes_nothing = lambda *_: False
        Engine.solve = lambda engine, problem, **_: solve(Engine(engine._effort), problem)
    case, began = made_up_case(units, intervals), time.perf_counter()
    cost = clear(case)["totals"]["production_cost"][0]
    seconds = time.perf_counter() - began
    text = f"{units:,} units, {intervals:,} intervals: {seconds:.1f} s, {inside[0] / seconds:.0%} in HiGHS"
    text += f", {peak_memory()}"
    return seconds, cost, text


def apart(*arguments: object) -> tuple[float, float, str]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def main() -> None:
    if "--scaling" in sys.argv:
        for size in ((150, 288), (150, 2880), (1500, 24), (15_000, 24)):
            print(apart(*size)[2], flush=True)
        return
    ours, peer = apart(1500, 288), apart(1500, 288, True)
    print(f"Ours: {ours[2]}\nA new problem for each solve: {peer[2]}\n{peer[0] / ours[0]:.1f}x, against a target of 5x")
    if abs(ours[1] / peer[1] - 1) > 0.001:
        sys.exit(f"The production costs disagree: {ours[1]:,.0f} and {peer[1]:,.0f}.")


if __name__ == "__main__":
    main()
