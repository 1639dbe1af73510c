"""What sets one day of the region apart from another, and the five-minute shapes that follow from it."""

import math
from dataclasses import dataclass
from random import Random
from statistics import fmean

from projects.examples.region.grid import MID_ATLANTIC
from projects.examples.rows import Rows
from workbench.case.clock import PER_HOUR

HOURS = [interval / PER_HOUR for interval in range(24 * PER_HOUR)]


@dataclass(frozen=True)
class Weather:
    peak_mw: float
    load: tuple[float, ...]  # percent of the peak, every two hours from midnight to midnight
    surprise: float  # the share by which real-time load beats the forecast at the peak
    daylight: tuple[float, float]  # sunrise and sunset
    sun: float  # output at noon, as a share of capacity
    wind: float  # mean output, likewise
    west_gas: float  # $/MMBtu
    east_gas: float

    @property
    def gas_prices(self) -> dict[str, float]:
        return {"east gas": self.east_gas, "west gas": self.west_gas}

    def load_forecast(self) -> list[float]:
        return [_between(self.load, hour / 2) / 100 for hour in HOURS]

    def load_outturn(self, seed: str) -> list[float]:
        shares = zip(self.load_forecast(), _drift(seed, 0.006))
        return [share * (1 + self.surprise * share**12 + error) for share, error in shares]

    def output_forecast(self, unit_type: str) -> list[float]:
        if unit_type == "wind":
            return [self.wind * (1 + 0.4 * math.cos((hour - 2) * math.pi / 12)) for hour in HOURS]
        rise, fall = self.daylight
        return [self.sun * math.sin(math.pi * (h - rise) / (fall - rise)) if rise < h < fall else 0 for h in HOURS]

    def output_outturn(self, unit_type: str, seed: str) -> list[float]:
        shares = zip(self.output_forecast(unit_type), _drift(seed, 0.2))
        return [min(share * (1 + error), 1) for share, error in shares]


def profiles(cell: tuple[str, str, str], mw: float, forecast: list[float], outturn: list[float]) -> Rows:
    """The hourly forecast and the five-minute outturn of a table, name and column, from shares of `mw`."""
    hourly = [fmean(forecast[first : first + PER_HOUR]) for first in range(0, len(forecast), PER_HOUR)]
    address = dict(zip(("table", "name", "column"), cell))
    return {
        "profiles": [
            address | {"market": market, "values": [round(mw * share, 1) for share in shares]}
            for market, shares in (("day_ahead", hourly), ("real_time", outturn))
        ]
    }


def _drift(seed: str, size: float) -> list[float]:
    """An error that wanders from hour to hour."""
    random = Random(seed)
    knots = tuple(random.uniform(-size, size) for _ in range(25))
    return [_between(knots, hour) for hour in HOURS]


def _between(knots: tuple[float, ...], place: float) -> float:
    """A smooth curve through evenly spaced knots (Catmull-Rom)."""
    index, part = int(place), place % 1
    a, b, c, d = (knots[min(max(index + step, 0), len(knots) - 1)] for step in (-1, 0, 1, 2))
    return b + part * (c - a + part * (2 * a - 5 * b + 4 * c - d + part * (3 * (b - c) + d - a))) / 2


def gas_hub(zone: str) -> str:
    return "east gas" if zone in MID_ATLANTIC else "west gas"
