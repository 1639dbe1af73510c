"""The Eastern and Western Regions of 3.2.3(q)."""

import numpy as np

from solver.arrays import Ints
from workbench.settlement.day import Day

REGIONS = ("RTO", "East", "West")  # a bus in neither region pays the RTO's rate alone

# The tariff's names, then those in PJM's published data.
_ZONES = {
    "East": "AEC BGE Dominion PENELEC PEPCO ME PPL JCPL PECO DPL PSEG RE AECO DOM METED RECO",
    "West": "AEP APS ComEd Duquesne Dayton ATSI DEOK EKPC OVEC DUQ DAY",
}
_REGION_OF = {zone.lower(): region for region, zones in _ZONES.items() for zone in zones.split()}


def bus_regions(day: Day) -> Ints:
    """The place in `REGIONS` of each bus."""
    stated = {row["zone"]: row["region"].title() for row in day.case.rows("zone_regions")}
    zones, region = day.bus_zone, np.zeros(len(day.bus_zone), int)
    for zone in set(zones.tolist()):
        if name := stated.get(zone) or _REGION_OF.get(zone.lower()):
            region[zones == zone] = REGIONS.index(name)
    return region
