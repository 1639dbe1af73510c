"""What every page is looking at."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from workbench.case import Case
from workbench.case.clock import interval_count, markets_of


class AskedPrice(NamedTuple):
    run: str
    product: str
    zone: str


class Selection(QObject):
    """A market, an interval, a unit and a bus. It is the base of `Session`, through which pages reach it."""

    selection_changed = Signal()
    page_requested = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._reset_selection()

    def _reset_selection(self) -> None:
        self.market, self.interval = "real_time", 1
        self.unit: str | None = None
        self.bus: str | None = None
        self._within: Case | None = None
        self._asked_price: AskedPrice | None = None

    def _select_within(self, case: Case | None) -> None:
        """Keep to this case's markets and intervals, from now on."""
        self._within = case
        self.select()

    def select(
        self, market: str | None = None, interval: int | None = None, unit: str | None = None, bus: str | None = None
    ) -> None:
        """What is left out stays as it is."""
        before = (self.market, self.interval, self.unit, self.bus)
        self.market, self.unit, self.bus = market or self.market, unit or self.unit, bus or self.bus
        self.interval = self.interval if interval is None else int(interval)
        if case := self._within:
            self.market = self.market if self.market in markets_of(case) else markets_of(case)[0]
            self.interval = max(1, min(self.interval, interval_count(case, self.market)))
        if before != (self.market, self.interval, self.unit, self.bus):
            self.selection_changed.emit()

    def clear_bus(self) -> None:
        if self.bus:
            self.bus = None
            self.selection_changed.emit()

    def ask_why(self, run: str, product: str = "", zone: str = "") -> None:
        """Go to the explanation of a product's price in a zone, or else of the selected bus's LMP."""
        self._asked_price = AskedPrice(run, product, zone)
        self.selection_changed.emit()
        self.page_requested.emit("Why this price?")

    def take_asked_price(self) -> AskedPrice | None:
        asked, self._asked_price = self._asked_price, None
        return asked
