"""The section of the summary that compares the LMPs with published ones."""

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
            if gap := published.against(ours):
                figures = (gap.ours, gap.published, gap.mean, gap.mean_absolute, gap.widest)
                rows.append((f"{published.node}, {words(published.market)}", str(gap.intervals), *map(figure, figures)))
    headings = ("Node", "Intervals", "Ours", "Published", "Difference", "Mean absolute", "Widest")
    note = "Means over the intervals that have both. Differences are our pricing run less the published price."
    return table("Against published LMPs ($/MWh)", headings, rows, note=note) if rows else None
