"""From a clearing to its results."""

from collections import defaultdict
from collections.abc import Iterator

from workbench.case.clock import RUNS
from workbench.market.outcome import Clearing
from workbench.market.services.rtor_inputs import rtor_of
from workbench.results import day_tables, market_tables, mitigation_tables, offer_tables, run_tables
from workbench.results.frames import from_rows
from workbench.results.notices import notices_of
from workbench.results.results import Notice, Results
from workbench.results.settlement_tables import settlement_tables
from workbench.results.table import ResultTable
from workbench.settlement.day import Day
from workbench.settlement.settle import settle


def tabulate(clearing: Clearing) -> Results:
    parts = defaultdict(list)
    day = Day(clearing)
    ledger = settle(day)
    for table in (*_parts(clearing), *settlement_tables(day, ledger)):
        parts[table.name].append(table)
    timed_out = any(outcome.dispatch.timed_out for outcome in clearing.markets.values())
    tables = {name: ResultTable.joined(name, pieces) for name, pieces in parts.items()}
    return Results(
        "time_limit" if timed_out else "optimal", [*notices_of(clearing), *map(Notice, ledger.notices)], tables
    )


def _parts(clearing: Clearing) -> Iterator[ResultTable]:
    for outcome in clearing.markets.values():
        yield from (
            table(outcome) for table in (*market_tables.TABLES, *offer_tables.TABLES, *mitigation_tables.TABLES)
        )
        yield from (table(outcome, run) for run in RUNS for table in (*run_tables.TABLES, *day_tables.TABLES))
    yield offer_tables.offer_cap_levels(next(iter(clearing.markets.values())))
    if rtor := rtor_of(clearing.case):
        yield from_rows("rtor", [vars(rtor)])
