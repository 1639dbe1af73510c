"""The `sweep` command: runs the points, and keeps the file up to date with those that have finished."""

import csv
import logging
import math
import os
from contextlib import closing
from pathlib import Path
from time import monotonic
from typing import Any

from projects import load_case
from projects.failures import explaining_failure
from projects.grids import guarded
from projects.replacing import replacing
from ui.cli.targets import check_not_the_case
from ui.cli.terminal import CANCELLED, DONE, FAILED, print_notes, printable, progress_bar
from workbench import CaseError
from workbench.case.clock import MINUTES, markets_of
from workbench.studies.sweeps.cluster import ClusterError, run_on_cluster
from workbench.studies.sweeps.cores import Finished, run_on_cores
from workbench.studies.sweeps.sweep import Sweep, Variation, parse_variation

_SAVE_EVERY_S = 2


def plan(source: str, varied: list[str], changes: dict[str, str], scenario: str | None) -> Sweep:
    variations = [_variation(text) for text in varied]
    return Sweep(load_case(source, changes, scenario), variations)


def _variation(text: str) -> Variation:
    key, sign, values = text.partition("=")
    if not sign:
        raise CaseError(f"--vary needs KEY=FROM:TO:STEP or KEY=A,B,C, and {text!r} has no '='.")
    return parse_variation(key.strip(), values)


def run_sweep(sweep: Sweep, source: str, target: Path, market: str, cluster: str | None) -> int:
    """Gives the exit status."""
    _check_target(source, target)
    markets = MINUTES if "market" in sweep.changes[0] else markets_of(sweep.case)
    if market and market not in markets:
        raise CaseError(f"This case has no market {market!r}. It has: {', '.join(markets)}.")
    status, notes = DONE, []
    logging.disable()  # dask logs a lost connection as tracebacks
    try:
        _collect(sweep, run_on_cores(sweep) if cluster is None else run_on_cluster(sweep, cluster), target, market)
    except KeyboardInterrupt:
        status, notes = CANCELLED, ["Cancelled."]
    except ClusterError as error:
        status, notes = FAILED, [str(error)]
    finally:
        logging.disable(logging.NOTSET)
    if sweep.points:
        _write(sweep, target, market)
        print(f"Wrote {printable(str(target))} ({len(sweep.points):,} of {len(sweep.changes):,} points).")
    if lost := [point for _, point in sorted(sweep.points.items()) if point.reason]:
        notes.append(f"Refused or failed: {len(lost):,} of the points. The first: {lost[0].reason}")
    print_notes(notes)
    return status or (FAILED if len(lost) == len(sweep.points) else DONE)


def _check_target(source: str, target: Path) -> None:
    if target.suffix.lower() != ".csv":
        raise CaseError(f"A sweep is written to a .csv file, and {target.name!r} is not one.")
    if os.path.isdir(target) or not (os.path.isdir(target.parent) and os.access(target.parent, os.W_OK)):
        raise CaseError(f"{target} cannot be written: it must be a file, in a folder that exists and is not read-only.")
    check_not_the_case(source, target)


def _collect(sweep: Sweep, finished: Finished, target: Path, market: str) -> None:
    saved_at, count = -math.inf, len(sweep.changes)
    with progress_bar() as progress, closing(finished):
        for place, point in finished:
            sweep.points[place] = point
            if progress:
                progress(len(sweep.points) / count, f"{len(sweep.points):,} of {count:,} points")
            if monotonic() - saved_at > _SAVE_EVERY_S:
                _write(sweep, target, market)
                saved_at = monotonic()


def _write(sweep: Sweep, target: Path, market: str) -> None:
    names, keys = [column.name for column in sweep.columns], sweep.changes[0]
    rows = [[_cell(row[name], exact=name in keys) for name in names] for row in sweep.rows(market)]
    with (
        explaining_failure(target, "written"),
        replacing(target) as draft,
        draft.open("w", encoding="utf-8", newline="") as file,
    ):
        csv.writer(file).writerows([[guarded(name) for name in names], *rows])


def _cell(value: Any, exact: bool) -> str:
    if isinstance(value, float):
        return f"{value if exact else round(value, 6):z.15g}" if math.isfinite(value) else ""
    return str(value).lower() if isinstance(value, bool) else guarded(str(value))
