"""A sweep in one call, from Python values to a table."""

import warnings
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from workbench import Progress
from workbench.case import Case, CaseError
from workbench.case.clock import MARKETS, markets_of
from workbench.case.problems import check_known
from workbench.case.validation import readable
from workbench.notebook.view import View
from workbench.results import ResultTable
from workbench.studies.sweeps.cores import Finished, run_on_cores
from workbench.studies.sweeps.findings import best_point, idle, mitigation, what_varies
from workbench.studies.sweeps.sweep import Sweep, solve_point
from workbench.studies.sweeps.variations import MOST_POINTS, Variation, parse_variation


@dataclass(frozen=True, eq=False, repr=False)
class _SweepTable(ResultTable):
    findings: tuple[str, ...] = ()  # of the whole sweep, so a selection of its rows has none

    def _view(self) -> View:
        return replace(super()._view(), notes=self.findings) if self.findings else super()._view()


def sweep_table(
    case: Case, vary: Mapping[str, Any], market: str, parallel: bool, progress: Progress | None
) -> ResultTable:
    if not isinstance(vary, Mapping):
        raise CaseError("Say what to vary as a dict of KEY and values, such as {'load_mw': [400, 450]}.")
    sweep = Sweep(case, [_variation(str(key), values) for key, values in vary.items()])
    if market:
        check_known("market", market, MARKETS if "market" in vary else markets_of(readable(case)))
    if no_effect := idle(sweep):
        warnings.warn(no_effect, stacklevel=3)
    count = len(sweep.changes)
    with closing(run_on_cores(sweep) if parallel else _run_here(sweep)) as finished:
        for place, point in finished:
            sweep.points[place] = point
            if progress:
                progress(len(sweep.points) / count, f"{len(sweep.points):,} of {count:,} points")
    if all(point.status == "refused" for point in sweep.points.values()):
        raise CaseError(f"Every point was refused. The first: {sweep.points[0].reason}")
    rows = sweep.rows(market)
    columns = {column.name: _array([row[column.name] for row in rows]) for column in sweep.columns}
    findings = (what_varies(sweep), no_effect, best_point(sweep, sweep.figures[0].name, market), mitigation(sweep))
    return _SweepTable("sweep", columns, tuple(filter(None, findings)))


def _variation(key: str, values: Any) -> Variation:
    """Values go through the command line's text, so that both accept and refuse the same ones."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        return parse_variation(key, str(values))
    items = [" ".join(map(str, v)) if isinstance(v, list) else str(v) for v in islice(values, MOST_POINTS + 1)]
    if len(items) > MOST_POINTS:
        raise CaseError(f"{key}: a sweep has at most {MOST_POINTS:,} points.")
    if split := [item for item in items if "," in item]:
        raise CaseError(f"{key}: {split[0]!r} is not one value, since it holds a comma.")
    return parse_variation(key, ",".join(items))


def _run_here(sweep: Sweep) -> Finished:
    for place, changes in enumerate(sweep.changes):
        yield place, solve_point(sweep.case, changes, sweep.units, sweep.reached)


def _array(cells: list[Any]) -> Any:
    return np.array(cells, None if all(isinstance(cell, int | float) for cell in cells) else object)
