"""What loads, bids and transactions take from the grid or put into it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Floats, Ints, add_up, ratio
from workbench.market.outcome import MarketOutcome
from workbench.market.ownership import participants

LOAD = ("load", "demand")


@dataclass(frozen=True, eq=False)
class Holdings:
    """N rows: the loads, then the bids, then the transactions, each in its horizon's order."""

    kind: NDArray[Any]  # load, demand, decrement, increment, import or export
    participant: NDArray[Any]
    bus: Ints
    sign: Floats  # 1 if it injects, -1 if it withdraws


def holdings(outcome: MarketOutcome) -> Holdings:
    horizon, trades = outcome.inputs.horizon, outcome.inputs.trades
    loads, bus = participants(horizon, "loads"), horizon.indices("loads", "bus")
    if not len(loads) and horizon.case.setting("load_mw"):
        bus = np.arange(len(horizon.names("buses")))
        loads = np.full(len(bus), "Load", object)
    return Holdings(
        np.concatenate([np.full(len(bus), "load", object), trades.kind]),
        np.concatenate([loads, participants(horizon, "bids"), participants(horizon, "transactions")]),
        np.concatenate([bus, trades.bus]),
        np.concatenate([-np.ones(len(bus)), trades.sign]),
    )


def cleared_mw(outcome: MarketOutcome, held: Holdings) -> Floats:
    """The dispatch run's MW of each holding. Load that went unserved is not billed, and surplus energy is."""
    inputs, dispatch = outcome.inputs, outcome.dispatch
    bus = held.bus[held.kind == "load"]
    load = (
        inputs.horizon.series("loads", "mw") * inputs.load_scale
        if inputs.horizon.names("loads")
        else inputs.load[:, bus]
    )
    island = inputs.network.island[bus]
    weight = np.maximum(load, 0) * (inputs.load[:, bus] > 0)
    at_bus = ratio(weight, add_up(weight, bus, inputs.network.buses)[:, bus]) * inputs.load[:, bus]
    share = ratio(at_bus, add_up(at_bus, island, inputs.network.islands)[:, island])
    served = load + share * (dispatch.surplus - dispatch.unserved)[:, island]
    return np.hstack([served, dispatch.blocks[:, inputs.trades.traded]])
