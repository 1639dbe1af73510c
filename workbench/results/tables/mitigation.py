"""Market power: the tests, and the schedules that follow."""

from typing import Any

from workbench.case.columns import Column
from workbench.market.outcome import MarketOutcome
from workbench.results.columns import CONSTRAINT, INTERVAL, MARKET, PRICE, UNIT, number, table
from workbench.results.frames import from_rows
from workbench.results.table import ResultTable


def _tests(outcome: MarketOutcome) -> list[tuple[dict[str, Any], Any]]:
    tests = sorted(outcome.mitigation.tests, key=lambda item: item[:2])
    return [({"market": outcome.market, "interval": at + 1, "constraint": name}, test) for at, name, test in tests]


PIVOTAL_TESTS = table(
    "pivotal_tests",
    "Each three-pivotal-supplier test.",
    (MARKET, INTERVAL, CONSTRAINT),
    number("need_mw", "MW", "Relief, or regulation, that is needed. 0 if the limit only just binds."),
    number("clearing_cost", PRICE, "Effective cost that clears the need. Null if nobody can help."),
    number("market_mw", "MW", "Effective supply up to 150% of that cost."),
)


def pivotal_tests(outcome: MarketOutcome) -> ResultTable:
    rows = [
        key
        | {"need_mw": test.need_mw, "clearing_cost": test.clearing_cost}
        | {"market_mw": sum(supplier.effective_mw for supplier in test.suppliers)}
        for key, test in _tests(outcome)
    ]
    return from_rows("pivotal_tests", rows)


PIVOTAL_SUPPLIERS = table(
    "pivotal_suppliers",
    "Each supplier in the market of a test.",
    (MARKET, INTERVAL, CONSTRAINT, Column("participant", "text", "The participant, or its affiliates' parent.")),
    number("effective_mw", "MW", "Its supply in the market."),
    number("residual_supply_index", "", "Supply left without it and the two largest others, over the need."),
    Column("passed", "flag", "The index is above 1."),
)


def pivotal_suppliers(outcome: MarketOutcome) -> ResultTable:
    rows = [
        key | vars(supplier) | {"participant": supplier.name, "passed": supplier.passed}
        for key, test in _tests(outcome)
        for supplier in test.suppliers
    ]
    return from_rows("pivotal_suppliers", rows)


SCHEDULE_CHOICES = table(
    "schedule_choices",
    "Each choice between a failing supplier's two schedules (6.4.1(a), (g), (h)).",
    (MARKET, INTERVAL, UNIT),
    number("on_market", "$", "Dispatch cost, or day ahead the production cost, on its market schedule."),
    number("on_cost", "$", "The same on its cost schedule."),
    Column("schedule", "text", "The one that it is put on."),
    Column("reason", "text", "Why."),
)


def schedule_choices(outcome: MarketOutcome) -> ResultTable:
    rows = [
        vars(choice)
        | {"market": outcome.market, "interval": choice.interval + 1, "unit": outcome.inputs.fleet.names[choice.unit]}
        | {"schedule": "cost" if choice.takes_cost else "market"}
        for choice in outcome.mitigation.choices
    ]
    return from_rows("schedule_choices", rows)
