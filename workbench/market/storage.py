"""Storage: what each store holds, how it charges, and how its state of charge moves."""

import numpy as np

from solver.arrays import Floats
from solver.problem import Blocks, Storage
from workbench.market.fleet import Fleet, Status
from workbench.market.horizon import Horizon


class Stores:
    """By unit. A store is a unit, which discharges, and a block, which charges."""

    def __init__(self, horizon: Horizon, fleet: Fleet) -> None:
        def numbers(column: str, blank: float = np.nan) -> Floats:
            return horizon.numbers("units", column, blank)

        self._fleet, self._hours = fleet, horizon.hours
        self.capacity, self.efficiency = numbers("storage_mwh", 0), numbers("round_trip_efficiency")
        self.charge_mw = np.where(np.isnan(numbers("charge_mw")), numbers("eco_max"), numbers("charge_mw"))
        self.initial_mwh = np.where(np.isnan(numbers("initial_mwh")), self.capacity / 2, numbers("initial_mwh"))

    def charging_blocks(self) -> Blocks:
        fleet = self._fleet
        high = (self.charge_mw * (fleet.status < Status.OFFLINE))[:, fleet.stores]
        none = np.zeros_like(high)
        return Blocks(np.full(high.shape[1], -1), fleet.bus[fleet.stores], none, high, none)

    def over_horizon(self, charging: slice) -> Storage | None:
        """`charging` is where their blocks lie."""
        units = np.flatnonzero(self._fleet.stores)
        facts = (values[units] for values in (self.capacity, self.initial_mwh, self.efficiency))
        return Storage(units, charging.start + np.arange(units.size), *facts) if units.size else None

    def after(self, stored: Floats, charged: Floats, discharged: Floats) -> Floats:
        """MWh at the end of an interval."""
        return np.minimum(stored + (self.efficiency * charged - discharged) * self._hours, self.capacity)
