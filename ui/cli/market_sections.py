"""The sections of the summary that describe one market. They stay short, however large the case."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from rich.console import Group, RenderableType

from ui.cli.layout import MOST_ROWS, counted, figure, line, table, words
from workbench.case import Case, Row
from workbench.case.clock import interval_count, interval_starts
from workbench.results import Results, ResultTable

RUNS = ("dispatch", "pricing")
HALF_A_CENT = 0.005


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

    def table(self, name: str, **where: Any) -> ResultTable:
        return self.results[name].where(market=self.market, **where)


def bus_prices(market: MarketResults) -> Group | None:
    if market.intervals > 1:
        return None
    dispatch, pricing = (market.table("lmps", run=run) for run in RUNS)
    dispatch_lmp, note = dict(zip(dispatch["bus"], dispatch["lmp"])), ""
    if (buses := len(pricing)) > MOST_ROWS:
        dearest_first = np.argsort(-pricing["lmp"], kind="stable")[: np.isfinite(pricing["lmp"]).sum()]
        half = MOST_ROWS // 2
        pricing = pricing.select(np.r_[dearest_first[:half], dearest_first[half:][-half:]])
        note = f"The highest and lowest of {buses:,} buses. "
    parts = ["energy", "congestion", *(["loss"] if market.case.setting("losses") else [])] if market.networked else []
    rows = [
        (row["bus"], figure(dispatch_lmp.get(row["bus"])), *(figure(row[column]) for column in ("lmp", *parts)))
        for row in pricing.rows()
    ]
    if parts:
        averages = (figure(_mean(market.table("system", run=run)["average_lmp"])) for run in RUNS)
        note += "Load-weighted: {} dispatch, {} pricing.".format(*averages)
    headings = ("Bus", "Dispatch run", "Pricing run", *(f"of which {part}" for part in parts))
    return table("LMP ($/MWh)", headings, rows, note=note)


def interval_prices(market: MarketResults) -> Group | None:
    dispatch, pricing = (market.table("system", run=run) for run in RUNS)
    if market.intervals == 1 or not len(pricing):
        return None
    lmps = market.table("lmps", run="pricing") if market.networked else None
    starts, rows = interval_starts(market.case, market.market), []
    clock = "%H:%M" if starts[0].date() == starts[-1].date() else "%m-%d %H:%M"
    for index in _sample(pricing["average_lmp"]):
        interval = pricing["interval"][index]
        prices = [_mean(dispatch.where(interval=interval)["average_lmp"]), pricing["average_lmp"][index]]
        if lmps is not None:
            at_buses = lmps["lmp"][lmps["interval"] == interval]
            prices += [np.fmin.reduce(at_buses), np.fmax.reduce(at_buses)]
        when = (str(interval), starts[interval - 1].strftime(clock))
        rows.append((*when, figure(pricing["load_mw"][index], 1), *map(figure, prices)))
    note = "Average: {} dispatch, {} pricing.".format(
        *(figure(_mean(run["average_lmp"])) for run in (dispatch, pricing))
    )
    if len(rows) < len(pricing):
        note = f"{len(rows)} of {len(pricing):,} intervals, with the highest and lowest. {note}"
    spread = () if lmps is None else ("Lowest bus", "Highest bus")
    headings = ("Interval", "Start", "Load (MW)", "Dispatch run", "Pricing run", *spread)
    return table("Load-weighted LMP ($/MWh)", headings, rows, names=2, note=note)


def unit_output(market: MarketResults) -> Group | None:
    """Only for a case that is small enough to take in at a glance."""
    if market.intervals > 1 or not 0 < len(market.table("schedules", run="dispatch")) <= MOST_ROWS:
        return None
    dispatch, pricing = (market.table("schedules", run=run) for run in RUNS)
    reserve = dispatch["synchronized_mw"] + dispatch["non_synchronized_mw"] + dispatch["secondary_mw"]
    columns = {"Dispatch run": dispatch["mw"], "Pricing run": pricing["mw"]}
    if (reserve > 0).any():
        columns["Reserve"] = reserve
    rows = [(unit, *(figure(mw, 1) for mw in cells)) for unit, *cells in zip(dispatch["unit"], *columns.values())]
    return table("Output (MW)", ("Unit", *columns), rows)


def reserve_prices(market: MarketResults) -> RenderableType:
    prices = market.table("reserve_prices")
    if not len(market.table("requirements")) and not prices["price"].any():
        return line("Reserve prices are all 0.00: there is no requirement.")
    measures = {"": _mean} if market.intervals == 1 else {" average": _mean, " highest": _highest}
    rows = []
    for zone, product in dict.fromkeys(zip(prices["zone"], prices["product"])):
        by_run = [prices.where(zone=zone, product=product, run=run)["price"] for run in RUNS]
        rows.append((zone, words(product), *(figure(of(run)) for of in measures.values() for run in by_run)))
    headings = [f"{run.capitalize()}{measure or ' run'}" for measure in measures for run in RUNS]
    return table("Reserve prices ($/MWh)", ("Zone", "Product", *headings), rows, names=2)


def binding_lines(market: MarketResults) -> RenderableType | None:
    if not market.case.rows("lines"):
        return None
    flows = market.results["flows"]
    binding = _grouped(flows.select(flows["shadow_price"] >= HALF_A_CENT).where(market=market.market), "line")
    if not binding:
        return line("No line binds.")
    rows = []
    for name, cells in sorted(binding.items(), key=lambda item: -max(row["shadow_price"] for row in item[1])):
        highest = [max((row["shadow_price"] for row in cells if row["run"] == run), default=0) for run in RUNS]
        flow = max(cells, key=lambda row: (row["run"] == "dispatch", row["shadow_price"]))
        count = [str(len({row["interval"] for row in cells}))] if market.intervals > 1 else []
        rows.append((name, figure(flow["mw"], 1), figure(flow["limit_mw"], 1), *map(figure, highest), *count))
    several = market.intervals > 1
    headings = ("Line", "Flow (MW)", "Limit (MW)", "Dispatch run", "Pricing run", *(["Intervals"] if several else []))
    return table(f"Binding lines and their {'highest ' if several else ''}shadow prices ($/MWh)", headings, rows)


def fast_start_units(market: MarketResults) -> RenderableType | None:
    if market.case.setting("pricing") == "dispatch":
        return None
    marginal = market.table("schedules", marginal=True, run="pricing")
    offer_prices = dict(zip(zip(marginal["interval"], marginal["unit"]), marginal["offer_price"]))
    eligible = market.table("composite_offers", eligible=True)
    setting = np.array([key in offer_prices for key in zip(eligible["interval"], eligible["unit"])], bool)
    rows = []
    for unit, offers in sorted(_grouped(eligible.select(setting), "unit").items(), key=lambda item: -len(item[1])):
        offer = max(offers, key=lambda row: offer_prices[row["interval"], row["unit"]])
        # `incremental` is the offer at eco_max, but the price is set at the unit's output.
        price, added = offer_prices[offer["interval"], unit], (offer["start_up"], offer["no_load"])
        count = [str(len(offers))] if market.intervals > 1 else []
        rows.append((unit, *map(figure, (price - sum(added), *added, price)), *count))
    if not rows:
        running = len(eligible.distinct("unit"))
        return line(
            "No fast-start unit sets price" + (f", of {counted(running, 'eligible unit')}." if running else ".")
        )
    several = market.intervals > 1
    headings = ("Unit", "Incremental", "Start-up", "No-load", "Composite", *(["Intervals"] if several else []))
    return table(f"Fast-start units that set price ($/MWh{', at their highest' if several else ''})", headings, rows)


SECTIONS = (bus_prices, interval_prices, unit_output, reserve_prices, binding_lines, fast_start_units)


def _mean(values: np.ndarray) -> float | None:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else None


def _highest(values: np.ndarray) -> float | None:
    return float(np.fmax.reduce(values)) if len(values) else None


def _sample(prices: np.ndarray) -> list[int]:
    """Evenly spread places, and those of the highest and the lowest price."""
    if len(prices) <= MOST_ROWS:
        return list(range(len(prices)))
    step = -(-len(prices) // (MOST_ROWS - 2))
    extremes = (np.nanargmin(prices), np.nanargmax(prices)) if np.isfinite(prices).any() else ()
    return sorted({*range(0, len(prices), step), *map(int, extremes)})


def _grouped(rows: ResultTable, by: str) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows.rows():
        groups[row[by]].append(row)
    return groups
