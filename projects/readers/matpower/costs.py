"""MATPOWER cost curves as offers: no-load cost plus the area under the offer from 0 MW equals the curve."""

import math
from dataclasses import dataclass
from itertools import pairwise

Point = tuple[float, float]

PIECEWISE, POLYNOMIAL = 1, 2
MOST_REPAIR = 0.01  # a curve may be lowered by this share of its range of cost to make it convex
_NOISE = 1e-9


@dataclass(frozen=True)
class Offer:
    no_load_cost: float
    points: list[Point]  # MW and price
    sloped: bool = False
    repair: float = 0  # the most that the curve was lowered, in $/h


def offer_of(row: list[float], eco_min: float, eco_max: float) -> Offer:
    """The offer of a gencost row. Raises ValueError with the cause.

    >>> offer_of([2, 0, 0, 3, 0.5, 20, 100], 10, 50)
    Offer(no_load_cost=100, points=[(0.0, 20.0), (50, 70.0)], sloped=True, repair=0)
    """
    model, _, _, count, *numbers = row
    if model not in (PIECEWISE, POLYNOMIAL):
        raise ValueError(f"has model {model:g}, which is neither 1 (piecewise) nor 2 (polynomial).")
    needed = count * 2 if model == PIECEWISE else count
    if count < 0 or count % 1 or needed > len(numbers):
        raise ValueError(f"needs {needed:g} numbers after its count of {count:g}, but has {len(numbers)}.")
    numbers = numbers[: int(needed)]  # the rest is padding
    if not all(map(math.isfinite, numbers)):
        raise ValueError("holds Inf or NaN.")
    if model == PIECEWISE and numbers:
        return piecewise_offer(list(zip(numbers[::2], numbers[1::2])), eco_max)
    return _polynomial(numbers, eco_min, eco_max)


def _polynomial(coefficients: list[float], eco_min: float, eco_max: float) -> Offer:
    *higher, square, linear, constant = [0.0, 0.0, 0.0, *coefficients]
    if any(higher):
        raise ValueError("is above quadratic. Give it as a piecewise cost.")
    low, high = min(eco_min, 0.0), max(eco_max, 0.0)
    if square == 0 or low == high:
        return Offer(constant, [(eco_max, linear)])
    if square < 0:  # furthest from its chord in the middle
        outputs = (eco_min, (eco_min + eco_max) / 2, eco_max)
        return piecewise_offer([(mw, (square * mw + linear) * mw + constant) for mw in outputs], eco_max)
    return Offer(constant, [(mw, linear + 2 * square * mw) for mw in (low, high)], sloped=True)


def piecewise_offer(curve: list[Point], eco_max: float) -> Offer:
    curve = list(dict.fromkeys(curve))
    if len(curve) == 1:
        return Offer(curve[0][1], [(eco_max, 0.0)])
    for (before, _), (mw, _) in pairwise(curve):
        if mw <= before:
            raise ValueError(f"has {mw:g} MW after {before:g} MW: its MW must rise.")
    hull = _lower_hull(curve)
    blocks = [(end[0], _slope(start, end)) for start, end in pairwise(hull)]

    def repaired_cost(mw: float) -> float:
        return max(cost + price * (mw - start) for (start, cost), (_, price) in zip(hull, blocks))

    costs = [cost for _, cost in curve]
    repair, at_mw = max((cost - repaired_cost(mw), mw) for mw, cost in curve)
    if repair <= _NOISE * max(1, *map(abs, costs)):
        repair = 0
    if repair > MOST_REPAIR * (max(costs) - min(costs)):
        raise ValueError(f"is not convex: at {at_mw:g} MW it is ${repair:,.2f}/h too high. An offer cannot fall.")
    return Offer(repaired_cost(0), blocks, repair=repair)


def _lower_hull(curve: list[Point]) -> list[Point]:
    hull: list[Point] = []
    for point in curve:
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) > _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    return hull


def _slope(start: Point, end: Point) -> float:
    return (end[1] - start[1]) / (end[0] - start[0])
