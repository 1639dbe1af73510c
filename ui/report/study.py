"""Clears everything that a case study reports on."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ui.report.request import Request
from workbench import NoSolutionError, Progress, clear
from workbench.case import Case, CaseError, apply_changes, apply_scenario, validate
from workbench.case.clock import interval_count, interval_starts, markets_of
from workbench.case.problems import suggest
from workbench.case.study_tables import SCENARIO_CHANGES, SCENARIOS
from workbench.results import Results, ResultTable
from workbench.studies.explanation import Explanation, Question
from workbench.studies.headlines import headlines
from workbench.studies.pricing_methods import METHODS
from workbench.studies.statements import uplift_by_item


@dataclass(frozen=True)
class Summary:
    """What the comparisons need of one clearing, so that its results can be let go."""

    figures: dict[str, float]
    uplift: dict[str, float]
    profits: dict[str, float]
    remark: str  # why its figures are missing, or are not like the others'


@dataclass(frozen=True)
class Study:
    request: Request
    case: Case
    results: Results
    market: str
    interval: int
    explanation: Explanation | None
    methods: dict[str, Summary]
    scenarios: dict[str, Summary]  # the base case is ""

    @property
    def intervals(self) -> int:
        return interval_count(self.case, self.market)

    @property
    def market_name(self) -> str:
        return self.market.replace("_", "-")

    @property
    def when(self) -> str:
        start = interval_starts(self.case, self.market)[self.interval - 1]
        return f"{self.market_name} interval {self.interval} ({start:%H:%M %Z})"

    def now(self, table: str, **where: str) -> ResultTable:
        return self.results[table].where(market=self.market, interval=self.interval, **where)


def case_of(request: Request, scenario: str) -> Case:
    return validate(
        apply_changes(apply_scenario(request.base, scenario) if scenario else request.base, request.changes)
    )


def conduct(request: Request, results: Results | None, progress: Progress) -> Study:
    """`results` are the case's own, if they are already known."""
    case = case_of(request, request.scenario)
    market = request.market or markets_of(case)[-1]
    _check_place(request, case, market)
    methods = list(METHODS) if "methods" in request.sections else []
    named = request.base.column("scenarios", "name") if "scenarios" in request.sections else []
    scenarios = ["", *named] if named else []
    clearings = _Clearings(market, 2 + len(methods) + len(scenarios), progress)

    report = clearings.step("Solving")
    results = results or clear(case, report)
    clearings.remember(case, results)
    interval = request.interval or _dearest(results["system"].where(market=market), "average_lmp", "interval") or 1
    report, explanation = clearings.step("Explaining the price"), None
    if "explanation" in request.sections:
        from workbench.studies.explain import explain_price  # brings the solver, which is slow to import

        lmps = results["lmps"].where(market=market, interval=interval)
        bus = request.bus or _dearest(lmps, "lmp", "bus") or case.bus_names()[0]
        explanation = explain_price(case, Question(market, int(interval), str(bus)), report)
    by_method = {method: clearings.summary(METHODS[method], _priced(case, method)) for method in methods}
    by_scenario = {name: clearings.of_scenario(request, name) for name in scenarios}
    return Study(request, case, results, market, int(interval), explanation, by_method, by_scenario)


def _check_place(request: Request, case: Case, market: str) -> None:
    if market not in markets_of(case):
        raise CaseError(f"This case has no market {market!r}. It clears: {', '.join(markets_of(case))}.")
    if request.interval is not None and not 1 <= request.interval <= (count := interval_count(case, market)):
        raise CaseError(f"There is no interval {request.interval}: {market} runs from 1 to {count}.")
    if request.bus and request.bus not in case.bus_names():
        raise CaseError(f"There is no bus {request.bus!r}.{suggest(request.bus, case.bus_names())}")


def _dearest(rows: ResultTable, price: str, key: str) -> int | str | None:
    rows = rows.where(run="pricing")
    return rows.cells(key)[np.nanargmax(rows[price].round(2))] if np.isfinite(rows[price]).any() else None


def _priced(case: Case, method: str) -> Case:
    return replace(case, settings=case.settings | {"pricing": method})


class _Clearings:
    """Clears each distinct case once: a scenario often repeats a pricing method."""

    def __init__(self, market: str, steps: int, progress: Progress) -> None:
        self._market, self._steps, self._progress = market, steps, progress
        self._begun = 0
        self._known: list[tuple[Case, Summary]] = []

    def step(self, caption: str) -> Progress:
        self._begun += 1
        return partial(self._report, caption)

    def _report(self, caption: str, share: float, text: str) -> None:
        self._progress((self._begun - 1 + share) / self._steps, f"{caption}: {text}")

    def remember(self, case: Case, results: Results) -> Summary:
        market = self._market if self._market in markets_of(case) else markets_of(case)[-1]
        remarks = [f"Its figures are for the {market.replace('_', '-')} market."] * (market != self._market)
        remarks += ["It stopped at the time limit."] * (results.status != "optimal")
        profits = dict(zip(results["profits"].cells("unit"), results["profits"].cells("profit")))
        summary = Summary(headlines(results, market), uplift_by_item(results), profits, " ".join(remarks))
        self._known.append((_essence(case), summary))
        return summary

    def summary(self, caption: str, case: Case) -> Summary:
        report, essence = self.step(caption), _essence(case)
        known = next((summary for other, summary in self._known if other == essence), None)
        return known or self.remember(case, clear(case, report))

    def of_scenario(self, request: Request, name: str) -> Summary:
        try:
            return self.summary(name or "Base case", case_of(request, name))
        except (CaseError, NoSolutionError) as error:
            return Summary({}, {}, {}, f"It could not be solved: {str(error).splitlines()[0]}")


def _essence(case: Case) -> Case:
    """Equal for cases that must clear alike."""
    tables = {name: rows for name, rows in case.tables.items() if name not in (SCENARIOS.name, SCENARIO_CHANGES.name)}
    return replace(_priced(case, case.setting("pricing")), tables=tables)
