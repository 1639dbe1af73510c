"""Times reading and checking a made-up case at two sizes, in each kind of file, and measures the memory it takes.

python benchmarks/reading.py [ROWS]
"""

import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

from projects import load_case
from projects.store import Project
from projects.writers import write_case
from workbench import Case

FILES = {"JSON": "case.json", "CSV": "tables", "workbook": "case.xlsx", "project": "case.lmpw"}


def made_up(rows: int) -> Case:
    units = [{"name": f"Unit {n}", "eco_max": 50.0 + n % 400} for n in range(rows // 2)]
    points = [{"unit": unit["name"], "mw": unit["eco_max"], "price": 20 + n / 100} for n, unit in enumerate(units)]
    return Case(tables={"units": units, "offer_points": points})


def measure(case: Case, path: Path) -> tuple[float, float]:
    """Processor seconds, the best of three; and the peak MB of Python's memory, which leaves out libraries' own."""
    if path.suffix == ".lmpw":
        Project.create(path, case)
    else:
        write_case(case, path)
    times = []
    for _ in range(3):
        began = time.process_time()
        load_case(path)
        times.append(time.process_time() - began)
    tracemalloc.start()
    load_case(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


def main(rows: int) -> None:
    print(f"{rows:,} rows, then {10 * rows:,}")
    with tempfile.TemporaryDirectory() as folder:
        for kind, name in FILES.items():
            (few_s, few_mb), (many_s, many_mb) = (measure(made_up(n), Path(folder, name)) for n in (rows, 10 * rows))
            print(
                f"{kind:9}{few_s:6.2f} s {many_s:6.2f} s  x{many_s / few_s:<5.1f}"
                f"{few_mb:7.1f} MB {many_mb:7.1f} MB  x{many_mb / few_mb:.1f}"
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 4000)
