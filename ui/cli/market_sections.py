"""The sections of the summary that describe one market. They stay short, however large the case."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from rich.console import Group, RenderableType

from ui.cli.layout import MOST_ROWS, counted, figure, line, table, words
from workbench.case import Case, Row
from workbench.case.clock import MINUTES, PER_HOUR, interval_count, interval_starts
from workbench.results import Results, ResultTable

RUNS = ("dispatch", "pricing")
HALF_A_CENT, TRACE_MW = 0.005, 0.05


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


def regulation_prices(market: MarketResults) -> Group | None:
    prices, awards, rows = market.table("regulation_prices"), market.table("regulation_awards", run="dispatch"), []
    for zone, run in dict.fromkeys(zip(prices["zone"], prices["run"])):
        cells = prices.where(zone=zone, run=run)
        parts = (figure(_mean(cells[column])) for column in ("capability_price", "performance_price", "price"))
        rows.append((zone, run, *parts, *([figure(_highest(cells["price"]))] if market.intervals > 1 else [])))
    several = market.intervals > 1
    headings = ("Zone", "Run", "Capability", "Performance", "Total", *(["Highest total"] if several else []))
    assigned, effective = (figure(awards[column].sum() / market.intervals, 1) for column in ("mw", "effective_mw"))
    note = f"{assigned} MW assigned counts as {effective} MW{', on average' if several else ''}."
    return (
        table(f"Regulation prices ($/MWh{', average' if several else ''})", headings, rows, 2, note) if rows else None
    )


def binding_constraints(market: MarketResults) -> RenderableType | None:
    if not market.case.rows("lines"):
        return None
    reached = market.table("constraints")
    binding = _grouped(reached.select(reached["shadow_price"] >= HALF_A_CENT), "constraint")
    if not binding:
        return line("No line, interface or contingency limit binds.")
    rows = []
    for name, cells in sorted(binding.items(), key=lambda item: -max(row["shadow_price"] for row in item[1])):
        highest = [max((row["shadow_price"] for row in cells if row["run"] == run), default=0) for run in RUNS]
        flow = max(cells, key=lambda row: (row["run"] == "dispatch", row["shadow_price"]))
        count = [str(len({row["interval"] for row in cells}))] if market.intervals > 1 else []
        rows.append((name, figure(flow["mw"], 1), figure(flow["limit_mw"], 1), *map(figure, highest), *count))
    several = market.intervals > 1
    headings = ("Constraint", "Flow (MW)", "Limit (MW)", "Dispatch run", "Pricing run", *(["Intervals"] * several))
    return table(f"Binding constraints and their {'highest ' * several}shadow prices ($/MWh)", headings, rows)


def generation(market: MarketResults) -> Group | None:
    units, mw = market.table("schedules", run="dispatch").grid("mw", "unit")
    if market.intervals == 1 or not units:
        return None
    type_of = dict(zip(market.case.column("units", "name"), market.case.column("units", "type")))
    types = np.array([type_of[unit] for unit in units])
    running = (abs(mw) > TRACE_MW).any(axis=0)
    output = {kind: mw[:, types == kind].sum(axis=1) for kind in dict.fromkeys(types[running])}
    rows = [
        (words(kind), str((running & (types == kind)).sum()), figure(market.mwh(total), 1), figure(total.max(), 1))
        for kind, total in sorted(output.items(), key=lambda item: -item[1].sum())
    ]
    headings = ("Type", "Units that run", "Net energy (MWh)", "Peak (MW)")
    return table("Generation in the dispatch run", headings, rows) if rows else None


def further_starts(market: MarketResults) -> Group | None:
    """Where real time runs units that the day-ahead schedule has off."""
    if market.market != "real_time" or not interval_count(market.case, "day_ahead"):
        return None
    hourly = market.results["schedules"].where(market="day_ahead", run="dispatch").grid("commitment", "unit")[1]
    units, commitment = market.table("schedules", run="dispatch").grid("commitment", "unit")
    added = (commitment > 0.5) & (np.repeat(hourly, PER_HOUR, axis=0) < 0.5)
    starts = interval_starts(market.case, market.market)
    rows = [
        (units[unit], f"{starts[added[:, unit].argmax()]:%H:%M %Z}", figure(added[:, unit].sum() / PER_HOUR))
        for unit in sorted(np.flatnonzero(added.any(axis=0)), key=lambda unit: added[:, unit].argmax())
    ]
    return table("On beyond the day-ahead schedule", ("Unit", "From", "Hours"), rows, names=2) if rows else None


def trades(market: MarketResults) -> Group | None:
    cleared = market.table("trades", run="dispatch")
    rows = []
    for kind in cleared.distinct("kind"):
        offered = cleared.where(kind=kind)
        count = len(set(offered["name"][offered["mw"] > TRACE_MW]))
        rows.append((kind, f"{count:,} of {len(offered.distinct('name')):,}", figure(market.mwh(offered["mw"]), 1)))
    return table("Bids and transactions", ("Kind", "Cleared", "Energy (MWh)"), rows) if rows else None


def fallbacks(market: MarketResults) -> RenderableType | None:
    failed = market.table("intervals", fallback=True)["interval"].tolist()
    if not failed:
        return None
    numbers = ", ".join(map(str, failed[:MOST_ROWS])) + (", ..." if len(failed) > MOST_ROWS else "")
    return line(f"{counted(len(failed), 'interval')} fell back on the last good one (2.5(e)): {numbers}", "yellow")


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


SECTIONS = (
    fallbacks,
    bus_prices,
    interval_prices,
    unit_output,
    generation,
    further_starts,
    trades,
    reserve_prices,
    regulation_prices,
    binding_constraints,
    fast_start_units,
)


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
