"""Who is paid for each row, and who counts as its supplier."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.market.horizon import Horizon


def participants(horizon: Horizon, table: str) -> NDArray[Any]:
    """A blank participant is the row's own name."""
    return np.array([row.get("participant", row["name"]) for row in horizon.rows(table)], object)


def suppliers(horizon: Horizon, table: str) -> NDArray[Any]:
    """Whoever controls each row, under the topmost parent of its affiliates (6.4.1(f)(iii))."""
    parents = {row["name"]: row["parent"] for row in horizon.rows("participants") if "parent" in row}

    def topmost(name: str) -> str:
        while parents.get(name, name) != name:
            name = parents[name]
        return name

    owners = zip(horizon.rows(table), participants(horizon, table))
    return np.array([topmost(row.get("controlled_by", owner)) for row, owner in owners], object)
