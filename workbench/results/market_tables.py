"""The result tables that a market fills once."""

import numpy as np

from workbench.case.clock import interval_starts
from workbench.market.outcome import MarketOutcome
from workbench.results.frames import by_interval, tidy
from workbench.results.table import ResultTable


def intervals(outcome: MarketOutcome) -> ResultTable:
    starts = [at.isoformat(timespec="minutes") for at in interval_starts(outcome.inputs.horizon.case, outcome.market)]
    values = {"start": np.array(starts, object), "fallback": np.isin(range(len(starts)), list(outcome.failures))}
    return by_interval("intervals", {"market": outcome.market}, len(starts), {}, values)


def totals(outcome: MarketOutcome) -> ResultTable:
    rows = [
        {
            "market": outcome.market,
            "run": run,
            "production_cost": tidy(outcome.production_cost(run).sum()),
            "unserved_mwh": tidy(solution.unserved.sum() * outcome.inputs.horizon.hours),
            "gap": solution.gap,
        }
        for run, solution in outcome.runs.items()
    ]
    return ResultTable.from_rows("totals", rows)


TABLES = (intervals, totals)
