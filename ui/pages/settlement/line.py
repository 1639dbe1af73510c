"""One line of a statement, opened."""

import numpy as np
from PySide6.QtCore import Qt

from ui.pages.settlement.amounts_chart import AmountsChart
from ui.widgets.card import TabbedCard
from ui.widgets.data_table import DataTable
from ui.widgets.text import dollars, label, number
from workbench.case import Case, Row
from workbench.case.clock import interval_count
from workbench.results import Results, ResultTable
from workbench.settlement.items import ITEMS
from workbench.studies.statements import WORKING_COLUMNS, title, working

_OFFER = ("offer", "own_mw", "own_cause")


class LineCard(TabbedCard):
    """The line's formula and tariff section, over its intervals, its units and its working."""

    def __init__(self) -> None:
        self.chart, self.intervals, self.working = AmountsChart(), DataTable(), DataTable()
        self.units = DataTable("This line is the participant's as a whole, and not a unit's.")
        super().__init__(
            {"Over time": self.chart, "Intervals": self.intervals, "Units": self.units, "Working": self.working}
        )
        self.title, self.formula = label("", "heading", wrap=True), label("", "muted", wrap=True)
        for place, text in enumerate((self.title, self.formula)):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self.body.insertWidget(place, text)

    def show_line(self, case: Case, results: Results, participant: str, line: Row) -> None:
        item = ITEMS[line["item"]]
        self.title.setText(f"{title(item.name)}: {dollars(line['amount'])}")
        steps = [row for row in working(results, participant) if row["item"] == item.name]
        self.formula.setText(f"{item.formula} Tariff section {item.section}.{_own_doing(steps)}")
        self.offer_tab(self.working, bool(steps))
        filled = [column for column in WORKING_COLUMNS if any(row[column.name] is not None for row in steps)]
        self.working.show_rows(filled, [[row[column.name] for column in filled] for row in steps])

        rows = results["settlement"].where(participant=participant, item=item.name)
        parts = ("energy", "congestion", "loss") if line["energy"] is None else ()
        self.units.show_result(rows.select(rows["unit"].astype(bool)), without=("participant", "item", *parts))
        intervals = results["settlement_intervals"].where(participant=participant, item=item.name)
        hidden = () if intervals["unit"].astype(bool).any() else ("unit",)
        unused = () if intervals["offer"].astype(bool).any() else _OFFER
        self.intervals.show_result(intervals, without=("participant", "item", *hidden, *unused))
        self._plot(case, intervals)

    def _plot(self, case: Case, intervals: ResultTable) -> None:
        market = intervals["market"][0] if len(intervals) else "real_time"
        amounts = np.zeros(interval_count(case, market))
        np.add.at(amounts, intervals["interval"] - 1, intervals["amount"])
        self.chart.show_amounts(amounts, "Hour" if market == "day_ahead" else "Interval")


def _own_doing(steps: list[Row]) -> str:
    causes = dict.fromkeys(cause for row in steps if row["own_mwh"] for cause in row["own_cause"].split(", "))
    mwh = sum(row["own_mwh"] or 0 for row in steps)
    return f" {number(mwh)} MWh were the seller's own doing ({', '.join(causes)}), and earn nothing." * bool(causes)
