"""The result tables that each run fills."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver.arrays import ratio
from solver.network.limit import NO_OUTAGE
from workbench.case.tables.reserves import SERVICES
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing.unit_margins import unit_margins
from workbench.results.frames import by_interval, words
from workbench.results.table import ResultTable
from workbench.rules.price_caps import PRODUCTS


def of_run(
    name: str, outcome: MarketOutcome, run: str, keys: Mapping[str, Sequence[Any]], **values: Any
) -> ResultTable:
    return by_interval(name, {"market": outcome.market, "run": run}, outcome.inputs.horizon.count, keys, values)


def system(outcome: MarketOutcome, run: str) -> ResultTable:
    solution, load, lmp = outcome.runs[run], outcome.inputs.load, outcome.prices[run].lmp
    weight = np.where((load > 0).any(axis=1, keepdims=True), np.maximum(load, 0), 1.0) * ~np.isnan(lmp)
    return of_run(
        "system",
        outcome,
        run,
        {},
        load_mw=load.sum(axis=1),
        losses_mw=solution.losses.sum(axis=1),
        average_lmp=ratio(np.nansum(weight * lmp, axis=1), weight.sum(axis=1), np.nan),
        unserved_mw=solution.unserved.sum(axis=1),
        surplus_mw=solution.surplus.sum(axis=1),
    )


def lmps(outcome: MarketOutcome, run: str) -> ResultTable:
    parts = {name: getattr(outcome.prices[run], name) for name in ("lmp", "energy", "congestion", "loss")}
    buses = {"bus": outcome.inputs.horizon.names("buses")}
    return of_run("lmps", outcome, run, buses, **parts, uncapped_lmp=outcome.runs[run].lmp)


def reserve_prices(outcome: MarketOutcome, run: str) -> ResultTable:
    prices, count = outcome.prices[run], outcome.inputs.horizon.count
    return of_run(
        "reserve_prices",
        outcome,
        run,
        {"zone": [zone for zone in prices.zones for _ in PRODUCTS], "product": PRODUCTS * len(prices.zones)},
        price=prices.reserve.reshape(count, -1),
        uncapped_price=prices.uncapped_reserve.reshape(count, -1),
        cap=np.tile(outcome.inputs.requirements.price_caps, len(prices.zones)),
    )


def requirements(outcome: MarketOutcome, run: str) -> ResultTable:
    wanted, solution = outcome.inputs.requirements, outcome.runs[run]
    required = wanted.priced_mw if run == "pricing" else wanted.mw
    return of_run(
        "requirements",
        outcome,
        run,
        {"zone": wanted.zone, "service": [SERVICES[service] for service in wanted.service]},
        required_mw=required,
        cleared_mw=solution.cleared,
        shortage_mw=np.maximum(required - solution.cleared, 0),
        shadow_price=solution.shadow_price,
        penalty_factor=wanted.penalty,
        extension_mw=wanted.extension,
        extension_penalty=wanted.extension_penalty,
        extension_shortage_mw=np.clip(required + wanted.extension - solution.cleared, 0, wanted.extension),
    )


def schedules(outcome: MarketOutcome, run: str) -> ResultTable:
    solution, margins = outcome.runs[run], unit_margins(outcome, run)
    return of_run(
        "schedules",
        outcome,
        run,
        {"unit": outcome.inputs.fleet.names},
        commitment=solution.on,
        mw=outcome.net_mw(run),
        regulation_mw=solution.regulation,
        stored_mwh=outcome.stored_mwh(run) if outcome.inputs.fleet.stores.any() else np.nan,
        synchronized_mw=solution.synchronized,
        non_synchronized_mw=solution.non_synchronized,
        secondary_mw=solution.secondary,
        offer_schedule=words(outcome.terms.on_market, ["cost", "market"]),
        lowest_mw=margins.lowest,
        highest_mw=margins.highest,
        offer_price=margins.offer_price,
        held_back_mw=margins.held_back,
        opportunity_cost=margins.opportunity_cost,
        marginal=margins.marginal,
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


TABLES = (system, lmps, reserve_prices, requirements, schedules, flows)
