"""What loads, bids and transactions take from the grid or put into it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Bools, Floats, Ints, add_up, ratio
from workbench.market.outcome import MarketOutcome
from workbench.market.ownership import participants

KINDS = ("load", "demand", "decrement", "increment", "import", "export")
LOAD = ("load", "demand")


@dataclass(frozen=True, eq=False)
class Holdings:
    """N rows: the loads, then the bids, then the transactions, each in its horizon's order."""

    kind: Ints  # a place in `KINDS`
    participant: NDArray[Any]
    bus: Ints
    sign: Floats  # 1 if it injects, -1 if it withdraws

    def are(self, *kinds: str) -> Bools:
        return np.array([kind in kinds for kind in KINDS])[self.kind]


def holdings(outcome: MarketOutcome) -> Holdings:
    horizon, trades = outcome.inputs.horizon, outcome.inputs.trades
    loads, bus = participants(horizon, "loads"), horizon.indices("loads", "bus")
    if not len(loads) and horizon.case.setting("load_mw"):
        bus = np.arange(len(horizon.names("buses")))
        loads = np.full(len(bus), "Load", object)
    return Holdings(
        np.concatenate([np.zeros(len(bus), int), np.fromiter(map(KINDS.index, trades.kind), int)]),
        np.concatenate([loads, participants(horizon, "bids"), participants(horizon, "transactions")]),
        np.concatenate([bus, trades.bus]),
        np.concatenate([-np.ones(len(bus)), trades.sign]),
    )


def cleared_mw(outcome: MarketOutcome, held: Holdings) -> Floats:
    """The dispatch run's MW of each holding. Load that went unserved is not billed, and surplus energy is."""
    inputs, dispatch = outcome.inputs, outcome.dispatch
    bus = held.bus[held.are("load")]
    if inputs.horizon.names("loads"):
        load = inputs.horizon.compact_series("loads", "mw") * inputs.load_scale
    else:
        load = inputs.load[:, bus]
    load = np.broadcast_to(load, (inputs.horizon.count, len(bus)))
    if (imbalance := dispatch.surplus - dispatch.unserved).any():
        island = inputs.network.island[bus]
        weight = np.maximum(load, 0) * (inputs.load[:, bus] > 0)
        at_bus = ratio(weight, add_up(weight, bus, inputs.network.buses)[:, bus]) * inputs.load[:, bus]
        share = ratio(at_bus, add_up(at_bus, island, inputs.network.islands)[:, island])
        load = load + share * imbalance[:, island]
    return np.hstack([load, dispatch.blocks[:, inputs.trades.traded]])
