"""The region's zones and lines. The zones have PJM's names; every number is made up."""

import math
from typing import NamedTuple

from projects.examples.rows import Rows
from workbench.case import Row


class Zone(NamedTuple):
    x: float
    y: float
    share: float  # of the region's load, in percent
    plants: str  # a letter a unit, as in `fleet.KINDS`


WEST = {
    "ComEd": Zone(0, 7, 14, "NNNNNSSCCCTTTTTTWWWBR"),
    "AEP": Zone(4, 4, 15, "NSSSSSSSSSSCCCCCCCTTTTHWWVVR"),
    "Dayton": Zone(2, 4.6, 2, "SCTTV"),
    "DEOK": Zone(1, 3, 3.5, "SSCTT"),
    "EKPC": Zone(2.5, 1.4, 1.5, "SSTH"),
    "ATSI": Zone(4, 7, 8.5, "NSSCCCCTTTDR"),
    "Duquesne": Zone(6, 6, 2, "NCX"),
    "APS": Zone(7, 4, 6, "SSSSSSCCCTTHWB"),
}
MID_ATLANTIC = {
    "PENELEC": Zone(8, 7.6, 2, "SSSSCCTHWW"),
    "PPL": Zone(11, 7.6, 5, "NSSCCCCCTOH"),
    "ME": Zone(10, 5.8, 2, "CCCTTL"),
    "PECO": Zone(12.4, 5.2, 5.5, "NNCCCTTOPH"),
    "PSEG": Zone(14, 7.2, 6.5, "NCCCTTTTVLBRE"),
    "RE": Zone(14.6, 8.8, 0.5, "F"),
    "JCPL": Zone(15.2, 5.6, 4, "CCTTTVD"),
    "AEC": Zone(14.6, 3.8, 1.5, "CTTV"),
    "DPL": Zone(12.8, 2.8, 2.5, "CTTTODF"),
    "BGE": Zone(10.8, 3.9, 4, "NSTTTODRE"),
    "PEPCO": Zone(9.6, 2.5, 4, "CCTTTOOL"),
    "Dominion": Zone(8, 0.8, 10, "NNSSCCCCCTTTTTOPHVVVRE"),
}
ZONES = WEST | MID_ATLANTIC
SUB_ZONE = "MAD"
NEIGHBORS = {"MISO": (-1, 5), "NYISO": (12.4, 9.6), "South": (5.5, 0)}

CORRIDORS = (
    "MISO-ComEd MISO-DEOK ComEd-AEP ComEd-Dayton ComEd-ATSI Dayton-AEP Dayton-DEOK DEOK-EKPC EKPC-AEP AEP-ATSI "
    "ATSI-Duquesne ATSI-PENELEC Duquesne-APS AEP-APS AEP-South South-Dominion AEP-Dominion APS-Dominion APS-PEPCO "
    "APS-PENELEC PENELEC-PPL PENELEC-ME PPL-ME PPL-PSEG PPL-NYISO NYISO-RE RE-PSEG ME-BGE ME-PECO PECO-PSEG PECO-BGE "
    "PSEG-JCPL JCPL-AEC PECO-AEC PECO-DPL DPL-AEC BGE-PEPCO PEPCO-Dominion"
)
USUAL_LIMIT_MW = 9000
LIMITS_MW = {"PECO-DPL": 3200, "DPL-AEC": 1750}
CONTINGENCIES = ("PECO-DPL", "APS-PEPCO", "PPL-PSEG")
INTERFACE = "West to East"
INTERFACE_LINES = ("ATSI-PENELEC", "APS-PENELEC", "APS-PEPCO", "APS-Dominion", "AEP-Dominion", "AEP-South")


def grid(interface_mw: float) -> Rows:
    places = {name: (zone.x, zone.y) for name, zone in ZONES.items()} | NEIGHBORS
    return {
        "buses": [_bus(name, *place) for name, place in places.items()],
        "lines": [_line(name, places) for name in CORRIDORS.split()],
        "dc_lines": [{"name": "Bay cable", "from_bus": "Dominion", "to_bus": "DPL", "min_mw": 0, "max_mw": 400}],
        "interfaces": [{"name": INTERFACE, "limit_mw": interface_mw}],
        "interface_lines": [{"interface": INTERFACE, "line": line} for line in INTERFACE_LINES],
    }


def _bus(name: str, x: float, y: float) -> Row:
    bus = {"name": name, "zone": name if name in ZONES else "External", "x": x, "y": y}
    return bus | ({"reserve_zone": SUB_ZONE} if name in MID_ATLANTIC else {})


def _line(name: str, places: dict[str, tuple[float, float]]) -> Row:
    start, end = name.split("-")
    length, limit = math.dist(places[start], places[end]), LIMITS_MW.get(name, USUAL_LIMIT_MW)
    line = {"name": name, "from_bus": start, "to_bus": end, "limit_mw": limit, "emergency_limit_mw": limit * 6 // 5}
    impedance = {"reactance": round(0.001 * length, 5), "resistance": round(0.00005 * length, 6)}
    return line | impedance | ({"contingency": True} if name in CONTINGENCIES else {})
