"""The page that shows who pays, who is paid, and why."""

from PySide6.QtWidgets import QStackedWidget, QTabBar

from ui.pages.page import Page
from ui.pages.settlement.methods import MethodsPanel
from ui.pages.settlement.statement import StatementPanel
from ui.session import Session
from ui.widgets.card import TabbedCard
from ui.widgets.data_table import DataTable
from ui.widgets.layouts import page_layout
from ui.widgets.text import HALF_CENT, dollars
from ui.widgets.tiles import Tile, TileRow
from workbench.results import Results
from workbench.studies.statements import load_payments, surplus, uplift

# Each result table's caption, and what to say if it is empty.
_TABLES = {
    "profits": ("Profit by unit", "The case has no units."),
    "make_whole": ("Make-whole", "Every pool-scheduled unit covered its costs."),
    "surplus": ("Surplus", "Nothing was settled."),
    "deviations": ("Deviations", "Nobody deviated."),
    "unit_deviations": ("Deviations by unit", "No unit was assessed deviations."),
    "operating_reserve_rates": ("Rates", "No operating reserve was charged."),
}
_PROFITS = ("unit", "participant", "true_profit", "energy", "services", "uplift", "true_cost", "profit")


class SettlementPage(Page):
    needs_results = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.payments, self.uplift = Tile("Load payments"), Tile("Uplift")
        self.surplus, self.profit = Tile("Surplus"), Tile("Profit of all units")
        self.statements, self.methods = StatementPanel(), MethodsPanel(session)
        self.tables = {name: DataTable(empty) for name, (_, empty) in _TABLES.items()}
        self.market = TabbedCard({_TABLES[name][0]: table for name, table in self.tables.items()})
        self.tabs, self._views = QTabBar(), QStackedWidget()
        self.tabs.setExpanding(False)
        views = {"Statements": self.statements, "Whole market": self.market, "Pricing methods": self.methods}
        for caption, view in views.items():
            self.tabs.addTab(caption)
            self._views.addWidget(view)

        self.profit.setToolTip("Revenue less true cost, which is each unit's cost schedule.")
        layout = page_layout(self)
        layout.addWidget(TileRow(self.payments, self.uplift, self.surplus, self.profit))
        layout.addWidget(self.tabs)
        layout.addWidget(self._views, 1)
        self.tabs.currentChanged.connect(self.refresh)
        self.market.switched.connect(self.refresh)

    def refresh(self) -> None:
        self._views.setCurrentIndex(self.tabs.currentIndex())
        case, results, view = self.session.solved_case, self.session.results, self._views.currentWidget()
        if not (case and results):
            return
        self._show_totals(results)
        if view is self.statements:
            self.statements.show_results(case, results)
        elif view is self.methods:
            self.methods.show_case(case)
        else:
            name, table = list(self.tables.items())[self.market.tabs.currentIndex()]
            table.show_result(results[name], *_PROFITS * (name == "profits"))

    def _show_totals(self, results: Results) -> None:
        paid, outside, profits = load_payments(results), uplift(results), results["profits"]["true_profit"]
        self.payments.show_figure(dollars(paid), "net, with bids and transactions")
        self.uplift.show_figure(dollars(outside), f"{outside / paid:.1%} of load payments" if paid > HALF_CENT else "")
        self.surplus.show_figure(dollars(surplus(results)), "from congestion and losses")
        losing = int((profits < -HALF_CENT).sum())
        self.profit.show_figure(dollars(profits.sum()), f"{losing:,} of {len(profits):,} at a loss")
