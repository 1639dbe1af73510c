"""Every unit's offers as submitted."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.curves import Curves
from workbench.case.lookups import offer_curves
from workbench.market.horizon import Horizon, Intervals
from workbench.market.offers.caps import cap_levels_of

VERDICTS = ("incremental_verified", "no_load_verified", "start_up_verified")


def during(values: Floats, intervals: Intervals) -> Floats:
    """Some intervals of an array whose time axis may be one interval that stands for all."""
    return values if len(values) == 1 else values[intervals]


@dataclass(frozen=True, eq=False)
class Offers:
    """One offer a unit. Each time axis has length 1 if nothing on it changes."""

    curves: Curves
    no_load: Floats  # T x G, $/h
    start_ups: Floats  # T x G x (hot, intermediate, cold), $
    start_kind: Ints | None = None  # T x G: which of them applies, if not the hot one

    @cached_property
    def start_up(self) -> Floats:
        if self.start_kind is None or not self.start_kind.any():
            return self.start_ups[..., 0]
        return np.choose(self.start_kind, np.moveaxis(self.start_ups, -1, 0))

    def starting(self, kind: Ints) -> Self:
        return replace(self, start_kind=kind)

    def less(self, amounts: Floats) -> Self:
        """With so many $/MWh (T x G) off every segment."""
        if not amounts.any():
            return self
        low, high = (prices - amounts[..., None] for prices in (self.curves.low, self.curves.high))
        edges = np.broadcast_to(self.curves.edges, (*low.shape[:-1], low.shape[-1] + 1))
        return replace(self, curves=Curves(edges, low, high))

    def during(self, intervals: Intervals) -> Self:
        curves = self.curves.map(lambda values: during(values, intervals)) if len(self.curves.low) > 1 else self.curves
        return type(self)(curves, during(self.no_load, intervals), during(self.start_ups, intervals))

    def where(self, chosen: Bools, other: Self) -> Self:
        """These offers where `chosen` (T x G), and the others elsewhere."""
        if chosen.all() or not chosen.any():
            return self if chosen.all() else other
        chosen = chosen[:1] if (chosen == chosen[0]).all() else chosen
        return type(self)(
            self.curves.where(chosen, other.curves),
            np.where(chosen, self.no_load, other.no_load),
            np.where(chosen[..., None], self.start_ups, other.start_ups),
        )


@dataclass(frozen=True, eq=False)
class Points:
    """Offer points, G x P. After a curve's `count`, its last point repeats."""

    mw: Floats
    price: Floats  # T x G x P
    heat_input: Floats
    count: Ints
    sloped: Bools


class OfferBook:
    """A unit that lacks one schedule has a copy of its other in that place."""

    def __init__(self, horizon: Horizon) -> None:
        self._horizon, names = horizon, horizon.names("units")
        self._curves = offer_curves(horizon.case)
        self._price = horizon.compact_series("offer_points", "price")
        self.cap_levels = cap_levels_of(horizon)
        keys = zip(horizon.column("offers", "unit"), horizon.column("offers", "schedule"))
        self._rows = {key: index for index, key in enumerate(keys)}
        self.has_cost, self.has_market = (
            np.array([(name, schedule) in self._curves for name in names]) for schedule in ("cost", "market")
        )
        cost_keys = [(name, "cost" if has else "market") for name, has in zip(names, self.has_cost)]
        market_keys = [(name, "market" if has else "cost") for name, has in zip(names, self.has_market)]
        self.cost_points, self.cost = self._schedule(cost_keys)
        # Before any cap level takes its place. A lone market schedule has had its markup added.
        self.true_cost = self.cost.less(horizon.compact_series("units", "markup", 0) * ~self.has_cost)
        if self.cap_levels:
            for level in self.cap_levels:
                self._price[:, level.points] = level.cap
            self.cost_points, self.cost = self._schedule(cost_keys)
        self.market = self._schedule(market_keys)[1] if (self.has_cost & self.has_market).any() else self.cost
        # 1 or 0, or NaN for no verdict.
        self.verdicts = {
            name: np.where(self.has_cost, self._of_offers(cost_keys, horizon.numbers("offers", name), np.nan), np.nan)
            for name in VERDICTS
        }

    def in_force(self, on_market: Bools, intervals: Intervals = slice(None)) -> Offers:
        """The offer that each unit runs on."""
        cost = self.cost.during(intervals)
        if self.market is self.cost:
            return cost
        return self.market.during(intervals).where(on_market | ~self.has_market, cost)

    def _of_offers(self, keys: list[tuple[str, str]], values: Floats, blank: float) -> Floats:
        padded = np.concatenate([values, np.full((*values.shape[:-1], 1), blank)], axis=-1)
        return padded[..., [self._rows.get(key, -1) for key in keys]]

    def _schedule(self, keys: list[tuple[str, str]]) -> tuple[Points, Offers]:
        horizon, curves = self._horizon, [self._curves[key] for key in keys]
        count = np.array([len(curve) for curve in curves])
        most = int(count.max())
        rows = np.array([curve + curve[-1:] * (most - len(curve)) for curve in curves])
        points = Points(
            horizon.numbers("offer_points", "mw")[rows],
            self._price[:, rows],
            horizon.numbers("offer_points", "heat_input")[rows],
            count,
            self._of_offers(keys, horizon.numbers("offers", "sloped"), 0) > 0,
        )
        no_load, hot = (
            self._of_offers(keys, horizon.compact_series("offers", name), 0)
            for name in ("no_load_cost", "start_up_cost")
        )
        start_ups = [hot]
        for name in ("intermediate_start_cost", "cold_start_cost"):
            start_ups.append(np.fmax(start_ups[-1], self._of_offers(keys, horizon.numbers("offers", name), np.nan)))
        curves_through = Curves.through(points.mw, points.price, count, points.sloped)
        return points, Offers(curves_through, no_load, np.stack(start_ups, axis=-1))
