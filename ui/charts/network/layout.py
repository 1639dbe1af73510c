"""Where each bus goes on the map."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from workbench.case import Case

Points = NDArray[np.float64]

_PAIRS = 500_000  # of a bus and a pivot, which bounds the work
_FEWEST_PIVOTS = 30
_ROUNDS = 80
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


@dataclass(frozen=True, eq=False)
class Network:
    """`lines` has the DC lines last. `ends` holds the places in `buses` of each line's from and to bus."""

    buses: list[str]
    places: Points
    lines: list[str]
    ends: NDArray[np.int64]
    is_dc: NDArray[np.bool_]
    in_service: NDArray[np.bool_]

    @classmethod
    def of(cls, case: Case) -> Self:
        """Takes a second or two for a large network without coordinates, but only the first time."""
        buses, rows = case.bus_names(), [*case.rows("lines"), *case.rows("dc_lines")]
        place = {name: index for index, name in enumerate(buses)}
        ends = np.array([place[row[end]] for row in rows for end in ("from_bus", "to_bus")], np.int64).reshape(-1, 2)
        given = np.array([case.column("buses", axis) or [None] for axis in "xy"], float).T
        known = given[np.isfinite(given).all(axis=1)]
        usable = 2 * len(known) >= len(buses) and np.ptp(known, axis=0).any()
        return cls(
            buses,
            _completed(given, ends) if usable else _laid_out(len(buses), ends.tobytes()),
            [row["name"] for row in rows],
            ends,
            np.arange(len(rows)) >= len(case.rows("lines")),
            np.array([row.get("in_service", True) for row in rows], bool),
        )


def _completed(given: Points, ends: NDArray[np.int64]) -> Points:
    """Puts each bus that has no coordinates beside a neighbour that has, or else beside the map's corner."""
    places, missing = given.copy(), np.isnan(given[:, 0] + given[:, 1])
    turns = _GOLDEN_ANGLE * np.arange(len(places))
    steps = np.c_[np.cos(turns), np.sin(turns)] * np.ptp(places[~missing], axis=0).max() / (2 * np.sqrt(len(places)))
    bus, neighbour = np.r_[ends, ends[:, ::-1]].T
    while (ready := missing[bus] & ~missing[neighbour]).any():
        places[bus[ready]] = places[neighbour[ready]] + steps[bus[ready]]
        missing[bus[ready]] = False
    places[missing] = places[~missing].min(axis=0) + steps[missing]
    return places


@lru_cache(maxsize=4)
def _laid_out(count: int, packed_ends: bytes) -> Points:
    """Pivot MDS (Brandes and Pich, 2006), refined by sparse stress (Ortmann, Klimenta and Brandes, 2016)."""
    if count < 3:
        return np.c_[np.arange(count, dtype=float), np.zeros(count)]
    edges, hops = _hops_to_pivots(count, np.frombuffer(packed_ends, np.int64).reshape(-1, 2))
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    places = _along_main_axes(centred.T)
    places *= hops.max() / np.ptp(places[:, 0])
    places += np.random.default_rng(0).normal(0, 0.1, places.shape)  # parts buses that have the same neighbours
    places = _along_main_axes(_relaxed(places, edges, hops))
    return places * np.where(places[0] > 0, -1, 1)  # an eigenvector's sign is arbitrary


def _along_main_axes(rows: Points) -> Points:
    rows = rows - rows.mean(axis=0)
    return rows @ np.linalg.eigh(rows.T @ rows)[1][:, :-3:-1]


def _hops_to_pivots(count: int, ends: NDArray[np.int64]) -> tuple[NDArray[np.int64], Points]:
    """The distinct edges, and pivots by buses. Each pivot is the bus farthest from those before it."""
    from scipy.sparse import csgraph, csr_matrix  # slow to import, and not needed by a case with coordinates

    def graph(edges: NDArray[np.int64]) -> csr_matrix:
        return csr_matrix((np.ones(len(edges)), edges.T), (count, count))

    islands = np.unique(csgraph.connected_components(graph(ends), directed=False)[1], return_index=True)[1]
    ties = np.c_[islands[1:], islands[np.arange(len(islands) - 1) // 3]]  # undrawn: they keep islands near
    edges = np.unique(np.sort(np.r_[ends, ties], axis=1), axis=0)
    joined, nearest, hops = graph(np.r_[edges, edges[:, ::-1]]), np.full(count, np.inf), []
    for _ in range(min(count, max(_FEWEST_PIVOTS, min(200, _PAIRS // count)))):
        hops.append(csgraph.dijkstra(joined, indices=nearest.argmax()))
        nearest = np.minimum(nearest, hops[-1])
    return edges, np.array(hops)


def _relaxed(places: Points, edges: NDArray[np.int64], hops: Points) -> Points:
    """Moves each bus toward one step from its neighbours, and as many steps from each pivot as it has hops."""
    count, pivots = len(places), hops.argmin(axis=1)
    stands_for = np.bincount(hops.argmin(axis=0), minlength=len(pivots))[:, None]
    weights = np.where(hops > 0, stands_for / np.maximum(hops, 1) ** 2, 0).astype(np.float32)
    pushes = weights * hops.astype(np.float32)
    bus, neighbour = np.r_[edges, edges[:, ::-1]].T
    total = weights.sum(axis=0) + np.bincount(bus, minlength=count)
    at = (places[:, 0] + 1j * places[:, 1]).astype(np.complex64)
    for _ in range(_ROUNDS):
        away, along = at - at[pivots, None], at[bus] - at[neighbour]
        by_pivots = (away * (pushes / (np.abs(away) + 1e-6) - weights)).sum(axis=0)
        by_edge = along * (1 / (np.abs(along) + 1e-6) - 1)
        by_edges = np.bincount(bus, by_edge.real, count) + 1j * np.bincount(bus, by_edge.imag, count)
        at += 0.9 * (by_pivots + by_edges) / total  # a whole step would swing to and fro
    return np.c_[at.real, at.imag].astype(float)
