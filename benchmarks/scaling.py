"""How time and memory grow at ten times the intervals, and at ten times the units: `python benchmarks/scaling.py`.

It needs about 8 GB of memory.
"""

import tempfile
from pathlib import Path

from made_up import write_case
from peer_runs.answer import Answer
from peer_runs.running import OURS, answer_of

USUAL = {"real_time": (1500, 288), "day_ahead": (150, 24)}  # units and intervals


def measure(market: str, units: int, intervals: int, usual: Answer | None = None) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        found = answer_of(OURS, write_case(Path(folder, "case.json"), units, intervals, market))
    seconds, memory = f"{found.seconds:.2f} s", f"{found.megabytes:,.0f} MB" if found.megabytes else "memory unknown"
    if usual:
        seconds += f" (x{found.seconds / usual.seconds:.1f})"
        memory += f" (x{found.megabytes / usual.megabytes:.1f})" if usual.megabytes else ""
    share = f"{found.highs_seconds / found.seconds:.0%} in HiGHS"
    print(f"{market}, {units:,} units, {intervals:,} intervals: {seconds}, {memory}, {share}", flush=True)
    return found


if __name__ == "__main__":
    for name, (fleet, count) in USUAL.items():
        base = measure(name, fleet, count)
        measure(name, fleet, 10 * count, base)
        measure(name, 10 * fleet, count, base)
