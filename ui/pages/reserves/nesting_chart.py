"""How the reserve products and zones nest, with the price and cap of each."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ui.charts.chart import Chart
from ui.charts.marks import DASHED, pen, shade
from ui.theme import colors
from ui.widgets.text import dollars, words
from workbench.case import Row
from workbench.case.case import RTO
from workbench.results import Results


class _Ring(NamedTuple):
    product: str
    meaning: str
    serves: str


# From the outside in. Each has a band one unit high for its text, and the plot is one unit wide.
_RINGS = (
    _Ring("secondary", "within thirty minutes", "the thirty-minute requirement"),
    _Ring("non_synchronized", "within ten: primary", "the primary and thirty-minute requirements"),
    _Ring("synchronized", "within ten, online", "all three requirements"),
)
_INSET_X, _INSET_Y = 0.02, 0.1
_SUB_ZONE_LEFT = 0.7


class ReserveNestingChart(Chart):
    """Shows the RTO and one sub-zone: the one asked for, or else the first."""

    def __init__(self) -> None:
        super().__init__("zones", "reserve products")
        self.plot.hideAxis("left")
        self.plot.hideAxis("bottom")
        self.view.setMouseEnabled(x=False, y=False)
        self.setMinimumHeight(200)
        self._prices: dict[tuple[str, str], Row] = {}
        self._zones: list[str] = []
        self._run = "pricing"
        self.redraw()

    def show_interval(self, results: Results, market: str, interval: int, run: str, zone: str = RTO) -> None:
        table = results["reserve_prices"].where(market=market, interval=interval, run=run)
        self._prices = {(row["zone"], row["product"]): row for row in table.rows()}
        sub_zones = [name for name in table.distinct("zone") if name != RTO]
        self._zones = [RTO, *([zone] if zone in sub_zones else sub_zones[:1])]
        self._run = run
        self.redraw()

    def draw(self) -> None:
        if not self._prices:
            self.message = "There are no reserve prices for this interval."
            return
        for depth, ring in enumerate(_RINGS):
            left, top, bottom = depth * _INSET_X, 3 - depth, (depth - 2) * _INSET_Y
            self.marks.bars([left], [1 - left], [bottom], [top], shade(colors().series[0], 0.09))
            self.marks.note(left + 0.015, top - 0.55, words(ring.product), colors().text, (0, 0.8), bold=True)
            self.marks.note(left + 0.015, top - 0.55, ring.meaning, colors().muted, (0, 0.1))
        self.marks.note(0.015, 3.22, "Prices per MWh", colors().muted, (0, 0.5))
        for zone, x in zip(self._zones, (0.56, 0.83) if len(self._zones) > 1 else (0.78,)):
            self._draw_prices(zone, x)
        if len(self._zones) > 1:
            left, right, low, high = _SUB_ZONE_LEFT, 0.995, -0.28, 3.45
            edge = pen(colors().muted, DASHED, 1)
            self.marks.line([left, left, right, right, left], [low, high, high, low, low], edge)
        self.view.setRange(xRange=(0, 1), yRange=(-0.3, 3.5), padding=0)

    def _draw_prices(self, zone: str, x: float) -> None:
        title = zone if zone == RTO else f"{zone[:12]}, in RTO"
        self.marks.note(x, 3.22, title, colors().muted, (0.5, 0.5))
        for depth, ring in enumerate(_RINGS):
            row = self._prices.get((zone, ring.product), {})
            y = 2.45 - depth
            self.marks.note(x, y, dollars(row.get("price")), colors().run(self._run), (0.5, 0.8), bold=True)
            self.marks.note(x, y, f"cap {dollars(row.get('cap'))}", colors().muted, (0.5, 0.1))

    def describe(self, x: float, y: float) -> str:
        ring = _RINGS[min(max(int(3 - y), 0), 2)]
        zone = self._zones[-1] if x > _SUB_ZONE_LEFT else RTO
        row = self._prices.get((zone, ring.product), {})
        where = "the RTO" if zone == RTO else f"{zone} and the RTO"
        return (
            f"{words(ring.product)} reserve serves\n{ring.serves} of {where}.\n"
            f"Their shadow prices add up to {dollars(row.get('uncapped_price'))}; the cap is {dollars(row.get('cap'))}."
        )

    def table(self) -> list[Sequence[Any]]:
        prices = ("price", "uncapped_price", "cap")
        rows = [(*key, *(row[name] for name in prices)) for key, row in self._prices.items()]
        return [("Zone", "Product", *(f"{words(name)} ($/MWh)" for name in prices)), *rows]
