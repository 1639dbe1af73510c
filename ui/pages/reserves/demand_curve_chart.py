"""A reserve requirement's demand curve, with the point at which each run cleared."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ui.charts.chart import Chart
from ui.charts.marks import pen, shade
from ui.theme import colors
from ui.widgets.text import dollars, megawatts, words
from workbench.case import Row
from workbench.case.clock import RUNS
from workbench.results import Results


class DemandCurveChart(Chart):
    def __init__(self) -> None:
        super().__init__("Reserve (MW)", "Price ($/MWh)")
        self._rows: dict[str, Row] = {}
        self._name = "reserve"
        self.redraw()

    def show_requirement(self, results: Results, market: str, interval: int, zone: str, service: str) -> None:
        table = results["requirements"].where(market=market, interval=interval, zone=zone, service=service)
        self._rows = {row["run"]: row for row in table.rows()}
        self._name = f"{words(service).lower()} reserve"
        self.redraw()

    def _corners(self) -> list[tuple[float, float]]:
        row = self._rows.get("pricing") or self._rows["dispatch"]
        required, factor = row["required_mw"] or 0, row["penalty_factor"] or 0
        extended = required + (row["extension_mw"] or 0)
        step = (row["extension_penalty"] or 0) if extended > required else 0
        return [(0, factor), (required, factor), (required, step), (extended, step), (extended, 0)]

    def _cleared(self) -> dict[str, tuple[float, float]]:
        points = {
            run: (self._rows[run]["cleared_mw"], self._rows[run]["shadow_price"]) for run in RUNS if run in self._rows
        }
        return {run: point for run, point in points.items() if None not in point}

    def draw(self) -> None:
        if not self._rows:
            self.message = f"This zone has no requirement for {self._name}."
            return
        mw, prices = zip(*self._corners())
        self.marks.area(mw, prices, shade(colors().series[0], 0.12))
        self.marks.line(mw, prices, pen(colors().series[0]), "Demand")
        for run, (cleared, price) in self._cleared().items():
            self.marks.points([cleared], [price], colors().run(run), f"{words(run)} run", ring=run == "pricing")
        right, top = np.max([*self._corners(), *self._cleared().values()], axis=0)
        # A little room below zero keeps a point at a price of 0 whole.
        self.frame((-0.04 * right, 1.12 * right), (-1e-6, top))

    def describe(self, x: float, y: float) -> str:
        worth = next((price for mw, price in self._corners() if x <= mw), 0)
        cleared = [
            f"{words(run)} run: {megawatts(mw)} at {dollars(price)}" for run, (mw, price) in self._cleared().items()
        ]
        return "\n".join([f"Worth {dollars(worth)}/MWh at {megawatts(max(x, 0))}", *cleared])

    def table(self) -> list[Sequence[Any]]:
        corners = [("Demand curve", *corner) for corner in self._corners()] if self._rows else []
        cleared = [(f"{words(run)} run", *point) for run, point in self._cleared().items()]
        return [("Series", "Reserve (MW)", "Price ($/MWh)"), *corners, *cleared]
