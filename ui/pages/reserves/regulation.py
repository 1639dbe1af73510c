"""Regulation's prices, and who is assigned it."""

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ui.widgets.data_table import DataTable
from ui.widgets.text import TRACE_MW, dollars, label, megawatts
from workbench.results import ResultTable

_COLUMNS = ("unit", "mw", "effective_mw", "benefits_factor", "adjusted_offer", "capped")


class RegulationPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.prices = label(wrap=True)
        self.awards = DataTable("No regulation here. It needs a requirement and offers, on the Inputs page.")
        self.addActions(self.awards.actions()[1:])  # for Export. Copy's shortcut stays with the table.
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.prices)
        layout.addWidget(self.awards, 1)

    def show_interval(self, prices: ResultTable, awards: ResultTable, unit: str | None) -> None:
        """Both tables are of one interval and run."""
        sentences = [
            f"{row['zone']}: {dollars(row['capability_price'])} for capability + {dollars(row['performance_price'])} "
            f"for performance = {dollars(row['price'])} per effective MWh."
            for row in prices.rows()
        ]
        if (assigned := awards["mw"].sum()) > TRACE_MW:
            sentences.append(
                f"In all, {megawatts(assigned)} assigned counts as {megawatts(awards['effective_mw'].sum())}."
            )
        self.prices.setText(" ".join(sentences))
        self.prices.setVisible(bool(sentences))
        ordered = awards.select(np.lexsort((awards["adjusted_offer"], awards["mw"] <= TRACE_MW)))
        self.awards.show_result(ordered, *_COLUMNS)
        self.awards.select_row("unit", unit)
