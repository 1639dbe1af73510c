"""The section of the summary that compares the LMPs with published ones."""

import numpy as np
from rich.console import Group

from ui.cli.layout import figure, table, words
from ui.cli.market_sections import MarketResults
from workbench.studies.published import published_lmps


def against_published(market: MarketResults) -> Group | None:
    case, given = market.case, market.case.rows("published_lmps")
    buses = sorted({row["node"] for row in given} & set(case.bus_names())) if market.networked else []
    rows = []
    for bus in buses or [""]:
        if published := published_lmps(case, given, market.market, bus):
            if bus:
                ours = market.table("lmps", run="pricing", bus=bus)["lmp"]
            else:
                ours = market.table("system", run="pricing")["average_lmp"]
            if (both := np.isfinite(ours - published.lmps)).any():
                ours, theirs = ours[both], published.lmps[both]
                gaps = ours - theirs
                figures = (ours.mean(), theirs.mean(), gaps.mean(), abs(gaps).mean(), gaps[abs(gaps).argmax()])
                rows.append((f"{published.node}, {words(published.market)}", str(both.sum()), *map(figure, figures)))
    headings = ("Node", "Intervals", "Ours", "Published", "Difference", "Mean absolute", "Widest")
    note = "Means over the intervals that have both. Differences are our pricing run less the published price."
    return table("Against published LMPs ($/MWh)", headings, rows, note=note) if rows else None
