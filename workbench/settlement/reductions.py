"""What a unit gives up on instruction. 3.2.3(f) to (f-4) and 3.2.3B(c), (d) and (g) share these formulas, in $/h."""

import numpy as np

from solver.arrays import Bools, Floats
from workbench.market.fleet import Status
from workbench.settlement.day import Day


def lost_opportunity(mw_given_up: Floats, lmp: Floats, their_cost: Floats) -> Floats:
    """(A x B) - C, if positive.

    >>> lost_opportunity(np.array([40.0, 40]), np.array([50.0, 10]), np.array([800.0, 800])).tolist()
    [1200.0, 0.0]
    """
    return np.maximum(mw_given_up * lmp - their_cost, 0)


def hydro_opportunity(mw_given_up: Floats, lmp: Floats, later_price: Floats) -> Floats:
    """Negative MW were made to run, with water that was worth more later.

    >>> hydro_opportunity(np.array([10.0, -10, 10]), np.array([50.0, 20, 20]), np.array([35.0, 35, 35])).tolist()
    [150.0, 150.0, 0.0]
    """
    return np.maximum(mw_given_up * (lmp - later_price), 0)


def would_be(day: Day, *commitments: str) -> Bools:
    """T x G: whether a unit's commitment is one of these, before any instruction or outage."""
    return np.isin(day.horizon.series("units", "commitment"), commitments)


def reduction_losses(day: Day) -> Floats:
    """T x G, in $/h. It has meaning only where a unit is told to reduce or to suspend its output."""
    offers, lmp, economic = day.last.offers, day.real_time.unit_lmp, day.economic_mw
    suspended = (day.fleet.status == Status.OFFLINE) & ~would_be(day, "offline", "unavailable")
    # MW below the level asked for were not given up on request.
    asked = np.where(suspended, 0, day.fleet.eco_max)
    held_at = np.minimum(np.maximum(asked, day.actual_mw), economic)
    given_up = (economic - held_at) * (suspended | day.running)
    saved = offers.curves.cost(economic) - offers.curves.cost(held_at) + suspended * offers.no_load
    fuel = lost_opportunity(given_up, lmp, saved) * (given_up > 0)
    return np.where(day.fleet.hydro, hydro_opportunity(given_up, lmp, day.hydro_price), fuel)
