"""The result tables about market power."""

from typing import Any

from workbench.market.outcome import MarketOutcome
from workbench.results.frames import from_rows
from workbench.results.table import ResultTable


def _tests(outcome: MarketOutcome) -> list[tuple[dict[str, Any], Any]]:
    tests = sorted(outcome.mitigation.tests, key=lambda item: item[:2])
    return [({"market": outcome.market, "interval": at + 1, "constraint": name}, test) for at, name, test in tests]


def pivotal_tests(outcome: MarketOutcome) -> ResultTable:
    rows = [
        key
        | {"need_mw": test.need_mw, "clearing_cost": test.clearing_cost}
        | {"market_mw": sum(supplier.effective_mw for supplier in test.suppliers)}
        for key, test in _tests(outcome)
    ]
    return from_rows("pivotal_tests", rows)


def pivotal_suppliers(outcome: MarketOutcome) -> ResultTable:
    rows = [
        key | vars(supplier) | {"participant": supplier.name, "passed": supplier.passed}
        for key, test in _tests(outcome)
        for supplier in test.suppliers
    ]
    return from_rows("pivotal_suppliers", rows)


def schedule_choices(outcome: MarketOutcome) -> ResultTable:
    rows = [
        vars(choice)
        | {"market": outcome.market, "interval": choice.interval + 1, "unit": outcome.inputs.fleet.names[choice.unit]}
        | {"schedule": "cost" if choice.takes_cost else "market"}
        for choice in outcome.mitigation.choices
    ]
    return from_rows("schedule_choices", rows)


TABLES = (pivotal_tests, pivotal_suppliers, schedule_choices)
