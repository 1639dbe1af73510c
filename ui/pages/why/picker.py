"""The row that says which price to explain."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QWidget

from ui.charts.prices_over_time import RESERVE_PRICES
from ui.session import Session
from ui.widgets.choice import RUN_CAPTIONS, Choice
from ui.widgets.text import label
from workbench.case.case import RTO
from workbench.case.problems import suggest
from workbench.results import Results
from workbench.studies.explain.explanation import Question


class PricePicker(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._buses: list[str] = []
        self.product, self.zone = Choice("The price to explain"), Choice("Reserve zone")
        self.run = Choice("Run", RUN_CAPTIONS)
        self.bus = _searchable("Bus")
        self._where = label("", "muted")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 0, 0, 0)
        opening, joint = label("Explain", "muted"), label("in the", "muted")
        for widget in (opening, self.product, self._where, self.bus, self.zone, joint, self.run):
            layout.addWidget(widget)
        layout.addStretch()
        for choice in (self.product, self.zone, self.run):
            choice.activated.connect(self.changed)
        self.bus.textActivated.connect(self._choose_bus)
        if typed := self.bus.lineEdit():
            typed.editingFinished.connect(self._finish_typing)

    def question(self, results: Results) -> Question:
        """Brings the choices up to date with the session, and says what they ask."""
        session = self._session
        now = {"market": session.market, "interval": session.interval}
        regulation = {"regulation": "Regulation"} if len(results["regulation_prices"]) else {}
        self.product.offer({"": "LMP"} | RESERVE_PRICES | regulation)
        run, product, zone = session.take_asked_price() or (self.run.value(), self.product.value(), self.zone.value())
        self.run.choose(run)
        self.product.choose(product)
        product = self.product.value()
        zones = results["regulation_prices" if product == "regulation" else "reserve_prices"].where(**now)
        self.zone.offer({name: name for name in zones.distinct("zone") or [RTO]})
        self.zone.choose(zone)
        self._where.setText("in zone" if product else "at bus")
        self.zone.setVisible(bool(product))
        self.bus.setVisible(not product)
        place = self.zone.value() if product else self._show_bus(results)
        return Question(session.market, session.interval, place, product, run)

    def _show_bus(self, results: Results) -> str:
        """The selected bus, or else the dearest."""
        session = self._session
        lmps = results["lmps"].where(market=session.market, interval=session.interval, run="pricing")
        if (buses := lmps["bus"].tolist()) != self._buses:
            self._buses = buses
            self.bus.clear()
            self.bus.addItems(buses)
        dearest = np.argmax(np.nan_to_num(lmps["lmp"], nan=-np.inf)) if buses else -1
        self.bus.setCurrentIndex(buses.index(session.bus) if session.bus in buses else int(dearest))
        return self.bus.currentText()

    def _finish_typing(self) -> None:
        if (typed := self.bus.currentText()) != self.bus.itemText(self.bus.currentIndex()):
            self._choose_bus(typed)

    def _choose_bus(self, name: str) -> None:
        if name in self._buses:
            self._session.select(bus=name)
        else:
            self._session.refuse(f"There is no bus {name!r}.{suggest(name, self._buses)}")
            self.bus.setEditText(self.bus.itemText(self.bus.currentIndex()))


def _searchable(name: str) -> QComboBox:
    """A list that may run to thousands, so any part of a name can be typed."""
    box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, minimumContentsLength=16)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    box.setToolTip("Choose one, or type part of its name")
    if completer := box.completer():
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
    return box
