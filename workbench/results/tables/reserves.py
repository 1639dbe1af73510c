"""Reserve prices and requirements, and the RTOR calculator."""

import numpy as np

from workbench.case.columns import Column
from workbench.case.tables.reserves import SERVICES
from workbench.market.outcome import Clearing, MarketOutcome
from workbench.market.services.rtor_inputs import rtor_of
from workbench.results.columns import INTERVAL, MARKET, PRICE, RUN, ZONE, number, table
from workbench.results.frames import from_rows, of_run
from workbench.results.table import ResultTable
from workbench.rules.price_caps import PRODUCTS

RESERVE_PRICES = table(
    "reserve_prices",
    "Reserve clearing prices.",
    (MARKET, RUN, INTERVAL, ZONE, Column("product", "text", "synchronized, non_synchronized or secondary.")),
    number("price", PRICE, "At least the opportunity cost of a unit held off for it, and then capped."),
    number("uncapped_price", PRICE, "Sum of the shadow prices of the requirements that it serves."),
    number("cap", PRICE, "The product's price cap."),
)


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


REQUIREMENTS = table(
    "requirements",
    "Reserve requirements and their demand curves.",
    (MARKET, RUN, INTERVAL, ZONE, Column("service", "text", "The requirement.")),
    number("required_mw", "MW", "The requirement itself."),
    number("cleared_mw", "MW", "Reserve assigned that counts toward it."),
    number("shortage_mw", "MW", "MW short of the requirement itself."),
    number("shadow_price", PRICE, "Cost of one more MW of it."),
    number("penalty_factor", PRICE, "Height of the first step."),
    number("extension_mw", "MW", "Width of the extended step."),
    number("extension_penalty", PRICE, "Height of the extended step."),
    number("extension_shortage_mw", "MW", "MW short of the extended step."),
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


RTOR = table(
    "rtor",
    "The RTOR calculator: one row, given a peak forecast.",
    (),
    Column("triggered", "flag", "RTOR applies."),
    Column("reason", "text", "Why, or why not."),
    number("threshold_mw", "MW", "Additional eco_min that triggers it."),
    number("additional_eco_min_mw", "MW", "eco_min of the additionally scheduled units."),
    number("additional_reserve_mw", "MW", "Their eco_min plus thirty minutes of ramp."),
    number("primary_mw", "MW", "The RTO's primary requirement."),
    number("dasr_base_mw", "MW", "Base day-ahead scheduling reserve."),
    number("dasr_mw", "MW", "Day-ahead scheduling reserve."),
    number("rtor_mw", "MW", "Real-time operating reserve, once every unit has been called."),
)


def rtor(clearing: Clearing) -> ResultTable:
    found = rtor_of(clearing.case)
    return from_rows("rtor", [vars(found)] if found else [])
