"""The result tables about constraints, trades and regulation. Each run fills them."""

from typing import Any

import numpy as np

from solver.arrays import ratio
from solver.network.limit import NO_OUTAGE
from solver.problem import REGULATION
from workbench.market.grid import limit_name, monitored_names
from workbench.market.outcome import MarketOutcome
from workbench.results.frames import from_rows
from workbench.results.run_tables import flows, of_run
from workbench.results.table import ResultTable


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


def trades(outcome: MarketOutcome, run: str) -> ResultTable:
    own = outcome.inputs.trades
    return of_run(
        "trades", outcome, run, {"name": own.names}, kind=own.kind, mw=outcome.runs[run].blocks[:, own.traded]
    )


def regulation_prices(outcome: MarketOutcome, run: str) -> ResultTable:
    prices = outcome.prices[run]
    total, performance = prices.regulation, prices.regulation_performance
    values = {"price": total, "performance_price": performance, "capability_price": total - performance}
    table = of_run("regulation_prices", outcome, run, {"zone": prices.zones}, **values)
    return table.select(np.full(len(table), REGULATION in outcome.inputs.requirements.service))


def regulation_awards(outcome: MarketOutcome, run: str) -> ResultTable:
    offers, mw, capped = outcome.inputs.regulation, outcome.runs[run].regulation, outcome.terms.regulation_capped
    values = {
        "mw": mw,
        "effective_mw": mw * offers.worth,
        "benefits_factor": offers.benefits_factor,
        "adjusted_offer": ratio(np.add(*offers.offers(slice(None), capped)), offers.worth, np.nan),
        "capped": capped,
    }
    names = {"unit": [outcome.inputs.fleet.names[unit] for unit in offers.units]}
    return of_run(
        "regulation_awards", outcome, run, names, **{key: each[:, offers.units] for key, each in values.items()}
    )


TABLES = (constraints, trades, regulation_prices, regulation_awards)
