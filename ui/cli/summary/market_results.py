"""One market's part of the results, which most sections of the summary describe."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench.case import Case
from workbench.case.clock import MINUTES, interval_count
from workbench.results import Results, ResultTable

HALF_CENT, TRACE_MW = 0.005, 0.05  # anything smaller is shown as zero


@dataclass(frozen=True)
class MarketResults:
    case: Case
    results: Results
    market: str

    @property
    def intervals(self) -> int:
        return interval_count(self.case, self.market)

    @property
    def networked(self) -> bool:
        return len(self.case.bus_names()) > 1

    def mwh(self, mw: np.ndarray) -> float:
        return float(mw.sum()) * MINUTES[self.market] / 60

    def table(self, name: str, **where: Any) -> ResultTable:
        return self.results[name].where(market=self.market, **where)
