"""Reserve zones: who is in them, and the requirements that the case states for them."""

import numpy as np

from solver.arrays import Bools, Floats
from workbench.case.case import RTO
from workbench.market.horizon import Horizon


def buses_in_zone(horizon: Horizon, zone: str) -> Bools:
    """The RTO holds every bus, those of its sub-zones too."""
    zones = horizon.column("buses", "reserve_zone") or [None]
    return np.array([zone in (RTO, own) for own in zones])


def units_in_zone(horizon: Horizon, zone: str) -> Bools:
    return buses_in_zone(horizon, zone)[horizon.indices("units", "bus")]


def stated_requirements(horizon: Horizon) -> dict[tuple[str, str], tuple[int, Floats]]:
    """For each zone and service in this market, its row and its MW. Those from the RTOR calculator are left at 0."""
    stated = {}
    mw = horizon.series("reserve_requirements", "mw", blank=0)
    for index, row in enumerate(horizon.rows("reserve_requirements")):
        if row.get("market", "both") not in ("both", horizon.market):
            continue
        zone, basis = row.get("zone", RTO), row.get("basis", "fixed")
        values = mw[:, index] if basis == "fixed" else np.zeros(horizon.count)
        if basis == "largest_unit":
            commitment = horizon.compact_series("units", "commitment")
            could_trip = units_in_zone(horizon, zone) & (commitment != "offline") & (commitment != "unavailable")
            values = (horizon.series("units", "eco_max") * could_trip).max(axis=1, initial=0)
            values = values * row.get("multiple", 1)
        stated[zone, row["service"]] = index, values
    return stated
