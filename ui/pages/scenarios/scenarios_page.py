"""Lays out the scenarios, the chosen one's changes, and the comparison."""

from PySide6.QtWidgets import QGridLayout, QPushButton

from ui.pages.page import Page
from ui.pages.scenarios.changes_editor import ChangesEditor
from ui.pages.scenarios.comparison import Comparison
from ui.pages.scenarios.scenario_list import ScenarioList
from ui.session import Session
from ui.widgets.card import Card


class ScenariosPage(Page):
    title = "Scenarios"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.scenarios, self.changes = ScenarioList(session), ChangesEditor(session)
        self.comparison, self.run_all = Comparison(session), QPushButton("Run all")
        self.run_all.setProperty("role", "primary")
        self.run_all.clicked.connect(self.comparison.run_all)
        self._changes_card, self._figures_card = Card("Changes", self.changes), Card("Side by side", self.comparison)
        self._figures_card.header.addWidget(self.run_all)
        grid = QGridLayout(self)
        grid.setContentsMargins(16, 12, 16, 10)
        grid.setSpacing(10)
        grid.addWidget(Card("Scenarios", self.scenarios), 0, 0)
        grid.addWidget(self._changes_card, 0, 1)
        grid.addWidget(self._figures_card, 1, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        for row in (0, 1):
            grid.setRowStretch(row, 1)

    def refresh(self) -> None:
        scenario = self.session.scenario
        self._changes_card.set_title(f"Changes in “{scenario[:50]}”" if scenario else "Changes")
        self._figures_card.set_title(f"Side by side: {self.session.market.replace('_', '-')} market")
        for part in (self.scenarios, self.changes, self.comparison):
            part.sync()
