"""What each unit, bid and transaction does."""

import numpy as np

from solver.arrays import Floats
from workbench.case.columns import Column
from workbench.market.outcome import MarketOutcome
from workbench.market.pricing.unit_margins import SAME_PRICE, unit_margins
from workbench.results.columns import INTERVAL, MARKET, PRICE, RUN, UNIT, number, table
from workbench.results.frames import of_run, words
from workbench.results.table import ResultTable

SCHEDULES = table(
    "schedules",
    "What each unit does.",
    (MARKET, RUN, INTERVAL, UNIT),
    number("commitment", "", "1 is on. Fractions occur in the pricing run."),
    number("mw", "MW", "Output, less any charging."),
    number("synchronized_mw", "MW", "Synchronized reserve, a condenser's too."),
    number("tier_1_mw", "MW", "The part that is Tier 1. Day ahead it is found only if some unit has a reserve_offer."),
    number("non_synchronized_mw", "MW", "Non-synchronized reserve."),
    number("secondary_mw", "MW", "Secondary reserve."),
    number("regulation_mw", "MW", "Regulation."),
    number("stored_mwh", "MWh", "State of charge at the end of the interval. Null unless it stores energy."),
    number("stored_value", PRICE, "What one more MWh in the store is worth. Null unless it stores energy."),
    Column("offer_schedule", "text", "cost or market."),
    number("lowest_mw", "MW", "The least it could give in this run, within its ramp. 0 if relaxed or off."),
    number("highest_mw", "MW", "The most it could give in this run, within its ramp. 0 if off."),
    number(
        "offer_price",
        PRICE,
        "Its offer at that output, as the run sees it: composite if it is relaxed. "
        "A store's includes the value of its energy, and is its bid while it charges.",
    ),
    number("held_back_mw", "MW", "Output given up to hold reserve."),
    number("opportunity_cost", PRICE, "LMP less its offer, averaged over the MW held back."),
    Column("marginal", "flag", "Its offer sets the price at its bus."),
    number("true_cost", "$", "Of the interval, as in profits. Only the last market's dispatch run has it."),
)


def schedules(outcome: MarketOutcome, run: str, true_cost: Floats | float = np.nan) -> ResultTable:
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
        stored_value=np.where(outcome.inputs.fleet.stores, solution.stored_value, np.nan),
        synchronized_mw=solution.synchronized + solution.condensing,
        tier_1_mw=np.minimum(solution.synchronized, outcome.terms.tier_1),
        non_synchronized_mw=solution.non_synchronized,
        secondary_mw=solution.secondary,
        offer_schedule=words(outcome.terms.on_market, ["cost", "market"]),
        lowest_mw=margins.lowest,
        highest_mw=margins.highest,
        offer_price=margins.offer_price,
        held_back_mw=margins.held_back,
        opportunity_cost=margins.opportunity_cost,
        marginal=margins.marginal,
        true_cost=true_cost,
    )


TRADES = table(
    "trades",
    "Cleared bids and transactions.",
    (MARKET, RUN, INTERVAL, Column("name", "text", "The bid or transaction.")),
    Column("kind", "text", "demand, decrement, increment, import or export."),
    number("mw", "MW", "Cleared. Never negative."),
    number("price", PRICE, "Its bid or offer. Null if it takes any price."),
    Column("marginal", "flag", "That sets the price at its bus."),
)


def trades(outcome: MarketOutcome, run: str) -> ResultTable:
    own, solution = outcome.inputs.trades, outcome.runs[run]
    blocks = own.during(slice(None))
    price = np.where(blocks.low < blocks.high, blocks.price, np.nan)[:, own.traded] * own.sign
    marginal = np.abs(price - solution.lmp[:, own.bus]) < SAME_PRICE
    values = {"kind": own.kind, "mw": solution.blocks[:, own.traded], "price": price, "marginal": marginal}
    return of_run("trades", outcome, run, {"name": own.names}, **values)
