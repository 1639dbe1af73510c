"""A composite offer as submitted and as it may set price, against the verification threshold and the offer cap."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ui.charts.chart import Chart
from ui.charts.marks import DASHED, DOTTED, pen, shade
from ui.theme import colors
from ui.widgets.text import dollars, words
from workbench.case import Row

_PARTS = ("incremental", "start_up", "no_load")
_HALF_BAR = 0.27
_LEFT, _RIGHT = -0.6, 1.6
_FAR_BELOW = 0.2  # of the threshold: drawing the limits would flatten so low an offer


class CompositeOfferChart(Chart):
    def __init__(self) -> None:
        super().__init__("Offer at eco max", "Price ($/MWh)")
        self._bars: dict[str, list[float]] = {}
        self._threshold = self._cap = 0.0
        self.redraw()

    def show_offer(self, offer: Row | None, threshold: float, cap: float) -> None:
        """`offer` is a row of composite_offers or offers_if_started."""
        prefixes = {"Submitted": "submitted_", "Adjusted": ""}
        self._bars = {bar: [offer[p + part] or 0 for part in _PARTS] for bar, p in prefixes.items()} if offer else {}
        self._threshold, self._cap = threshold, cap
        self.redraw()

    def draw(self) -> None:
        if not self._bars:
            self.message = "Choose a unit to see its offer."
            return
        places = np.arange(len(self._bars))
        above, below = np.zeros(len(places)), np.zeros(len(places))
        for part, values, color in zip(_PARTS, np.array(list(self._bars.values())).T, colors().series):
            base = np.where(values < 0, below, above)
            self.marks.bars(places - _HALF_BAR, places + _HALF_BAR, base, base + values, shade(color, 0.7), words(part))
            above, below = above + values.clip(min=0), below + values.clip(max=0)
        top = above.max()
        if top > _FAR_BELOW * self._threshold:
            self.marks.rule(self._threshold, pen(colors().text, DOTTED, 1.5), f"${self._threshold:,g}")
            self.marks.rule(self._cap, pen(colors().text, DASHED, 1.5), f"${self._cap:,g} cap")
            top = max(top, self._threshold, self._cap)
        self.name_ticks(dict(enumerate(f"{bar}: {dollars(sum(parts))}" for bar, parts in self._bars.items())))
        self.frame((_LEFT, _RIGHT), (below.min(), top))

    def describe(self, x: float, y: float) -> str:
        if not 0 <= round(x) < len(self._bars):
            return ""
        bar, parts = list(self._bars.items())[round(x)]
        lines = [f"    {words(part)}: {dollars(value)}" for part, value in zip(_PARTS, parts)]
        return "\n".join([f"{bar}: {dollars(sum(parts))}/MWh", *lines])

    def table(self) -> list[Sequence[Any]]:
        headings = ("Offer", *(f"{words(part)} ($/MWh)" for part in (*_PARTS, "composite")))
        return [headings, *((bar, *parts, sum(parts)) for bar, parts in self._bars.items())]
