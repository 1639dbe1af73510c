"""The case's loads and line ratings, and the names of its limits."""

import numpy as np

from solver.arrays import Floats, add_up, ratio
from solver.network.limit import NO_OUTAGE, Limit
from workbench.case import CaseError, Problem
from workbench.market.horizon import Horizon


def ratings(horizon: Horizon) -> tuple[Floats, Floats]:
    """The normal and emergency limits by interval. A rating of 0 means none."""
    normal = horizon.compact_series("lines", "limit_mw", blank=0)
    emergency = horizon.numbers("lines", "emergency_limit_mw", blank=0)
    emergency = np.where(emergency > 0, emergency, normal)
    if horizon.case.rows("interfaces"):
        normal = np.hstack([horizon.series(table, "limit_mw", blank=0) for table in ("lines", "interfaces")])

    def by_interval(limit: Floats) -> Floats:
        return np.broadcast_to(np.where(limit > 0, limit, np.inf), (horizon.count, limit.shape[1]))

    return by_interval(normal), by_interval(emergency)


def load_scale(horizons: list[Horizon]) -> float:
    """What the `load_mw` setting multiplies the loads by, so that they peak at it."""
    wanted = horizons[0].case.setting("load_mw")
    if wanted is None or not horizons[0].case.rows("loads"):
        return 1.0
    peak = max(horizon.series("loads", "mw").sum(axis=1).max() for horizon in horizons)
    if peak <= 0 < wanted:
        cause = f"the loads peak at {peak:g} MW, which cannot be scaled to {wanted:g}."
        raise CaseError([Problem(cause, "settings", columns=("load_mw",))])
    return float(ratio(wanted, peak))


def bus_loads(horizon: Horizon, scale: float) -> Floats:
    """Fixed demand, T x B. With no loads, `load_mw` is spread evenly over the buses."""
    buses = len(horizon.names("buses"))
    if not horizon.case.rows("loads"):
        return np.full((horizon.count, buses), (horizon.case.setting("load_mw") or 0.0) / buses)
    return add_up(horizon.series("loads", "mw") * scale, horizon.indices("loads", "bus"), buses)


def monitored_names(horizon: Horizon) -> list[str]:
    return horizon.names("lines") + horizon.names("interfaces") + horizon.names("dc_lines")


def limit_name(horizon: Horizon, limit: Limit) -> str:
    names = monitored_names(horizon)
    return names[limit.monitored] + ("" if limit.outage == NO_OUTAGE else f" for loss of {names[limit.outage]}")
