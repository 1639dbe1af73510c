"""One interval's prices and flows, in the order of a network's buses and lines."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ui.charts.network.layout import Network
from ui.widgets.text import HALF_CENT
from workbench.case import Case
from workbench.results import Results, ResultTable

DIFFERENCE = "difference"  # the pricing run less the dispatch run
PRICES = ("lmp", "energy", "congestion", "loss")


class Binding(NamedTuple):
    name: str
    lines: list[int]  # several for an interface
    shadow_price: float


@dataclass(frozen=True, eq=False)
class NetworkState:
    """What the results lack is NaN. `binding` has the dearest first."""

    prices: dict[str, NDArray[np.float64]]
    mw: NDArray[np.float64]
    limit_mw: NDArray[np.float64]
    binding: list[Binding]

    @classmethod
    def of(cls, case: Case, network: Network, results: Results, market: str, interval: int, run: str) -> Self:
        signs = {"pricing": 1, "dispatch": -1} if run == DIFFERENCE else {run: 1}
        prices, mw = np.zeros((len(PRICES), len(network.buses))), np.zeros(len(network.lines))
        shadow_prices: dict[tuple[str, str], float] = {}
        for name, sign in signs.items():
            now = {"market": market, "interval": interval, "run": name}
            prices += sign * _aligned(results["lmps"].where(**now), "bus", network.buses, PRICES)
            flow, limit_mw = _aligned(results["flows"].where(**now), "line", network.lines, ("mw", "limit_mw"))
            mw += sign * flow
            for row in results["constraints"].where(**now).rows():
                key = row["constraint"], row["monitored"]
                shadow_prices[key] = shadow_prices.get(key, 0) + sign * (row["shadow_price"] or 0)
        return cls(dict(zip(PRICES, prices)), mw, limit_mw, _binding(case, network, shadow_prices))

    @property
    def loading(self) -> NDArray[np.float64]:
        """The share of its limit that each line carries; 0 without a limit."""
        return np.nan_to_num(np.abs(self.mw) / np.where(self.limit_mw > 0, self.limit_mw, np.inf))


def _aligned(table: ResultTable, key: str, names: list[str], columns: tuple[str, ...]) -> NDArray[np.float64]:
    values, listed = np.array([np.r_[table[column], np.nan] for column in columns]), table[key].tolist()
    if listed == names:
        return values[:, :-1]
    place = {name: index for index, name in enumerate(listed)}
    return values[:, [place.get(name, -1) for name in names]]


def _binding(case: Case, network: Network, shadow_prices: dict[tuple[str, str], float]) -> list[Binding]:
    place = {name: index for index, name in enumerate(network.lines)}
    members: dict[str, list[int]] = {}
    for row in case.rows("interface_lines"):
        members.setdefault(row["interface"], []).append(place[row["line"]])
    found = [
        Binding(name, [place[monitored]] if monitored in place else members[monitored], price)
        for (name, monitored), price in shadow_prices.items()
        if abs(price) > HALF_CENT and (monitored in place or monitored in members)
    ]
    return sorted(found, key=lambda binding: -abs(binding.shadow_price))
