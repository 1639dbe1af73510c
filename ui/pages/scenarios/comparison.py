"""The headline figures of every scenario in one table."""

from dataclasses import dataclass, field
from functools import partial
from math import nan

from ui.session import Session
from ui.session.scenarios import BASE_CASE, clear_scenario, inputs_of, scenario_names
from ui.widgets.data_table import DataTable
from ui.worker.worker import Job
from workbench.case import Case, Column
from workbench.case.clock import markets_of
from workbench.results import Results
from workbench.studies.headlines import HEADLINES, headlines

COLUMNS = (Column("scenario", "text", "The scenario."), Column("status", "text", "How its last run ended."), *HEADLINES)


@dataclass(frozen=True)
class _Outcome:
    inputs: object  # what was run, to tell when the figures are stale
    status: str
    figures: dict[str, dict[str, float]] = field(default_factory=dict)  # by market


class Comparison(DataTable):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._outcomes: dict[str, _Outcome] = {}
        self._noted: Results | None = None
        self.setAccessibleName("Headline figures")
        session.project_opened.connect(self._forget)
        self.row_selected.connect(self._choose)

    def run_all(self) -> None:
        base = self._session.base_case
        for name in ("", *scenario_names(base)):
            done, failed = partial(self._solved, base, name), partial(self._failed, base, name)
            text = f"Solving {name or 'the base case'}"
            self._session.worker.submit(Job(f"scenario {name}", clear_scenario, (base, name), done, failed, text))

    def sync(self) -> None:
        session, base = self._session, self._session.base_case
        if session.results and session.case and not session.stale and session.results is not self._noted:
            self._note(base, session.scenario, session.case, session.results)
        rows = [self._row(base, name) for name in ("", *scenario_names(base))]
        self.show_columns(COLUMNS, {column.name: [row.get(column.name, nan) for row in rows] for column in COLUMNS})
        self.select_row("scenario", session.scenario or BASE_CASE)

    def _row(self, base: Case, name: str) -> dict[str, object]:
        inputs = inputs_of(base, name)
        outcome = self._outcomes.get(name, _Outcome(inputs, "Not run"))
        status = outcome.status if outcome.inputs == inputs else "Stale"
        market = self._session.market
        if outcome.figures and market not in outcome.figures:
            market = next(iter(outcome.figures))
            status += f" ({market.replace('_', '-')})"
        return {"scenario": name or BASE_CASE, "status": status, **outcome.figures.get(market, {})}

    def _note(self, base: Case, name: str, case: Case, results: Results) -> None:
        figures = {market: headlines(results, market) for market in markets_of(case)}
        status = "Solved" if results.status == "optimal" else "Time limit"
        self._outcomes[name], self._noted = _Outcome(inputs_of(base, name), status, figures), results

    def _solved(self, base: Case, name: str, solved: tuple[Case, Results]) -> None:
        self._note(base, name, *solved)
        self._session.keep_results(name, *solved)
        self._session.announced.emit(f"Solved {name or 'the base case'}.", "muted")
        self.sync()

    def _failed(self, base: Case, name: str, reason: str) -> None:
        self._outcomes[name] = _Outcome(inputs_of(base, name), "Failed: " + reason.replace("\n", " "))
        self._session.refuse(f"{name or BASE_CASE} failed: {reason}")
        self.sync()

    def _choose(self, row: dict[str, str]) -> None:
        self._session.choose_scenario("" if row["scenario"] == BASE_CASE else row["scenario"])

    def _forget(self) -> None:
        self._outcomes, self._noted = {}, None
