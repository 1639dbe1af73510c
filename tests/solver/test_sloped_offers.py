"""Sloped offers against the price at which their supply curves add up to the load, found by bisection."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from solver.program.highs import Simplex
from tests.cases import cleared, line, unit


def fleet(rng, bus, count, cheapest, flat_share=0.0):
    sizes, starts = rng.uniform(20, 300, count), rng.uniform(cheapest, cheapest + 30, count)
    rises = rng.uniform(0.5, 20, count) * (rng.random(count) >= flat_share)
    return [
        unit(f"{bus}{number}", size, [(0, start), (size, start + rise)], sloped=True, bus=bus)
        for number, (size, start, rise) in enumerate(zip(sizes.tolist(), starts.tolist(), rises.tolist()))
    ]


def supply(units, price):
    curves = (each["price"] for each in units)
    return sum(size * np.clip((price - low) / max(high - low, 1e-9), 0, 1) for (_, low), (size, high) in curves)


def price_for(units, mw):
    return brentq(lambda price: supply(units, price) - mw, 0, 200)


def prices(results):
    return results["lmps"].where(run="dispatch").cells("lmp")


@pytest.mark.parametrize("seed", range(20))
def test_two_buses_price_together_or_each_side_of_a_full_line(seed):
    rng = np.random.default_rng(seed)
    east, west = fleet(rng, "East", 12, 10, flat_share=0.3), fleet(rng, "West", 12, 30, flat_share=0.3)
    load, limit = supply(west, 200) * rng.uniform(0.4, 0.9), supply(east, 200) * rng.uniform(0.2, 0.35)
    limit = min(limit, load / 2) if seed % 2 else 10_000
    results = cleared(east + west, {"West": float(load)}, lines=[line("East", "West", limit_mw=float(limit))])
    apart = [price_for(east, limit), price_for(west, load - limit)] if seed % 2 else None
    assert prices(results) == approx(apart or [price_for(east + west, load)] * 2, abs=1e-4)


def test_a_solution_that_can_be_foreseen_takes_two_solves(monkeypatch):
    solves, solve = [], Simplex.solve
    monkeypatch.setattr(Simplex, "solve", lambda *arguments: solves.append(1) or solve(*arguments))
    units = fleet(np.random.default_rng(1), "Hub", 40, 10)
    results = cleared(units, {"Hub": 3000}, buses=[{"name": "Hub"}])
    assert prices(results) == approx([price_for(units, 3000)], abs=1e-4)
    assert len(solves) == 2
