"""Flows, and the limits that they reach."""

from typing import Any

import numpy as np

from solver.network.limit import NO_OUTAGE
from workbench.case.columns import Column
from workbench.market.grid import limit_name, monitored_names
from workbench.market.outcome import MarketOutcome
from workbench.results.columns import CONSTRAINT, INTERVAL, MARKET, PRICE, RUN, number, table
from workbench.results.frames import from_rows, of_run
from workbench.results.table import ResultTable

FLOWS = table(
    "flows",
    "Flows on lines and DC lines.",
    (MARKET, RUN, INTERVAL, Column("line", "text", "The line.")),
    number("mw", "MW", "From from_bus to to_bus."),
    number("shadow_price", PRICE, "Saving from one more MW of limit. Never negative."),
    number("limit_mw", "MW", "The limit. Null if there is none."),
    number("overload_mw", "MW", "Flow beyond the limit."),
)


def flows(outcome: MarketOutcome, run: str) -> ResultTable:
    solution, lines = outcome.runs[run], outcome.inputs.network.lines
    limit, shadow_price = outcome.inputs.limits[:, :lines], np.zeros_like(solution.flows)
    for binding in solution.binding:
        if binding.limit.monitored < lines and binding.limit.outage == NO_OUTAGE:
            shadow_price[binding.interval, binding.limit.monitored] += binding.shadow_price
    horizon, links = outcome.inputs.horizon, outcome.inputs.trades.dc_lines
    blocks, carried = outcome.inputs.trades.during(slice(None)), solution.blocks[:, links]
    spread = np.abs(solution.lmp[:, blocks.into_bus[links]] - solution.lmp[:, blocks.out_of_bus[links]])
    link_limit = np.abs(np.where(carried < 0, blocks.low[:, links], blocks.high[:, links]))
    return of_run(
        "flows",
        outcome,
        run,
        {"line": horizon.names("lines") + horizon.names("dc_lines")},
        mw=np.hstack([solution.flows, carried]),
        shadow_price=np.hstack([shadow_price, spread]),
        limit_mw=np.hstack([np.where(np.isinf(limit), np.nan, limit), link_limit]),
        overload_mw=np.hstack([np.maximum(np.abs(solution.flows) - limit, 0), np.zeros_like(carried)]),
    )


CONSTRAINTS = table(
    "constraints",
    "Every line, interface and post-contingency limit that is reached, and every DC line that binds.",
    (MARKET, RUN, INTERVAL, CONSTRAINT),
    Column("monitored", "text", "The line or interface."),
    Column("outage", "text", "The line whose loss it guards against, if any."),
    number("mw", "MW", "Flow in the monitored direction, after the outage."),
    number("limit_mw", "MW", "The limit."),
    number("shadow_price", PRICE, "Saving from one more MW of limit."),
)


def constraints(outcome: MarketOutcome, run: str) -> ResultTable:
    horizon = outcome.inputs.horizon
    names = monitored_names(horizon)
    rows: list[dict[str, Any]] = [
        {"market": outcome.market, "run": run, "interval": at + 1, "constraint": limit_name(horizon, limit)}
        | {"monitored": names[limit.monitored], "outage": None if limit.outage == NO_OUTAGE else names[limit.outage]}
        | {"mw": flow * limit.sign, "limit_mw": limit_mw, "shadow_price": shadow_price}
        for at, limit, flow, limit_mw, shadow_price in outcome.runs[run].binding
    ]
    links = flows(outcome, run) if horizon.names("dc_lines") else from_rows("flows", [])
    full = np.isin(links["line"], horizon.names("dc_lines")) & (links["shadow_price"] > 0.005)
    rows += [row | {"constraint": row["line"], "monitored": row["line"]} for row in links.select(full).rows()]
    return from_rows("constraints", sorted(rows, key=lambda row: row["interval"]))
