"""Things that last from one interval to another: outages and emergency actions."""

from collections.abc import Iterator

import numpy as np

from solver.arrays import Bools
from workbench.case import Row
from workbench.case.clock import markets_of
from workbench.market.horizon import Horizon


def events(horizon: Horizon, table: str) -> Iterator[tuple[Row, Bools]]:
    """Each row with its intervals. They happen in the last market that the case clears."""
    number = np.arange(1, horizon.count + 1)
    for row in horizon.rows(table) if horizon.market == markets_of(horizon.case)[-1] else ():
        yield row, (row.get("first_interval", 1) <= number) & (number <= row.get("last_interval", horizon.count))
