"""The facts that settlement needs, all on one grid of intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.arrays import Bools, Floats, Ints, add_up, ratio
from workbench.case import Row
from workbench.market.events import events
from workbench.market.fleet import Status
from workbench.market.outcome import Clearing, MarketOutcome
from workbench.market.ownership import participants
from workbench.settlement.positions import LOAD, cleared_mw, holdings

ON_PEAK = (7, 23)  # clock hours
_HYDRO_TYPES = ("hydro", "pumped_storage")


@dataclass(frozen=True, eq=False)
class Position:
    """One market's outcome on the settlement grid. All zero if the case does not clear that market."""

    on: Bools  # T x G
    mw: Floats  # T x G: dispatch-run output, less charging
    held_mw: Floats  # T x N: of each holding, never signed
    lmp: Floats  # T x B: pricing run; 0 where there is none
    unit_lmp: Floats  # T x G


class Day:
    """The grid is the last market's intervals: five minutes, or hours in a day-ahead case.

    T counts intervals, G units, N holdings (see `Holdings`) and P participants. `last` is that market's outcome, with
    its `inputs`, `terms`, `offers`, `dispatch` and `prices`.
    """

    def __init__(self, clearing: Clearing) -> None:
        self.case = clearing.case
        self.day_ahead_outcome, self.real_time_outcome = map(clearing.markets.get, ("day_ahead", "real_time"))
        self.last = list(clearing.markets.values())[-1]
        self.horizon, self.fleet, self.rules = self.last.inputs.horizon, self.last.inputs.fleet, self.last.inputs.rules
        self.count, self.hours, self.hour = self.horizon.count, self.horizon.hours, self.horizon.hour
        self.held = holdings(self.last)
        self.day_ahead, self.real_time = map(self._position, (self.day_ahead_outcome, self.real_time_outcome))

        owners = participants(self.horizon, "units")
        names = {*owners, *self.held.participant, *self.horizon.names("participants")}
        names.update(self.horizon.names("control_area_payments"))
        self.participants: list[str] = sorted(names)
        self.place = {name: index for index, name in enumerate(self.participants)}
        self.unit_owner: Ints = np.array([self.place[name] for name in owners], int)
        self.pool_scheduled: Bools = self.last.terms.status != Status.SELF_SCHEDULED

    def _position(self, outcome: MarketOutcome | None) -> Position:
        shape, buses = self.last.dispatch.mw.shape, self.last.inputs.network.buses
        if outcome is None:
            none = np.zeros(shape)
            return Position(
                none > 0, none, np.zeros((self.count, len(self.held.bus))), np.zeros((self.count, buses)), none
            )
        lmp = np.nan_to_num(outcome.prices["pricing"].lmp)
        facts = outcome.dispatch.on > 0.5, outcome.net_mw("dispatch"), cleared_mw(outcome, self.held), lmp
        return Position(*map(self.on_grid, (*facts, lmp[:, self.fleet.bus])))

    def on_grid(self, values: Floats) -> Floats:
        """Hourly values, or one that stands for all, repeated over the settlement intervals."""
        return values if len(values) == self.count else np.repeat(values, self.count // len(values), axis=0)

    def hourly(self, values: Floats) -> Floats:
        """In each interval, the sum of the values over its hour."""
        return np.add.reduceat(values, np.flatnonzero(np.diff(self.hour, prepend=-1)), axis=0)[self.hour]

    def events(self, table: str) -> Iterator[tuple[Row, Bools]]:
        """Each row of a table that has first_interval and last_interval, with its intervals."""
        return events(self.horizon, table)

    def unit(self, name: str) -> int:
        return self.horizon.place("units")[name]

    @cached_property
    def actual_mw(self) -> Floats:
        """T x G: metered where given, and else as dispatched in real time."""
        metered = self.horizon.series("units", "metered_mw")
        return np.where(np.isnan(metered) | (self.real_time_outcome is None), self.real_time.mw, metered)

    @cached_property
    def running(self) -> Bools:
        """T x G: on in real time, and not metered at nothing against its dispatch."""
        return self.real_time.on & ~((self.actual_mw == 0) & (self.real_time.mw > 1e-6))

    @cached_property
    def actual_held_mw(self) -> Floats:
        """T x N: loads as metered where given; net of behind-the-meter generation, but not below 0 for that."""
        mw, loads = self.real_time.held_mw.copy(), len(self.horizon.names("loads"))
        if self.real_time_outcome is not None:
            metered, behind = (self.horizon.series("loads", name) for name in ("metered_mw", "behind_meter_mw"))
            net = np.where(behind > 0, np.maximum(metered - behind, 0), metered)
            mw[:, :loads] = np.where(np.isnan(metered), mw[:, :loads], net)
        return mw

    def of_holdings(self, values: Floats) -> Floats:
        """T x N to T x P. An unmetered participant takes its agreed share of its host's loads (3.2.7(b))."""
        owner, is_load = np.array([self.place[name] for name in self.held.participant], int), self.held.kind == "load"
        total, loads = (add_up(part, owner, len(self.participants)) for part in (values, values * is_load))
        for row in self.horizon.rows("participants"):
            if "metered_by" in row:
                host = self.place[row["metered_by"]]
                total[:, self.place[row["name"]]] += row["share"] * loads[:, host]
                total[:, host] -= row["share"] * loads[:, host]
        return total

    def of_units(self, values: Floats) -> Floats:
        """T x G to T x P."""
        return add_up(values, self.unit_owner, len(self.participants))

    def mwh(self, kinds: tuple[str, ...] = LOAD, buses: Bools | None = None, day_ahead: bool = False) -> Floats:
        """T x P: real-time (or, if there is none, day-ahead) MWh of these kinds of holding, at these buses.

        Dynamic transfers are left out, as every allocation in 3.2.3 asks.
        """
        mw = self.day_ahead.held_mw if day_ahead or self.real_time_outcome is None else self.actual_held_mw
        chosen = np.isin(self.held.kind, kinds) & ~self.dynamic_transfer
        chosen &= True if buses is None else buses[self.held.bus]
        return np.maximum(self.of_holdings(mw * chosen), 0) * self.hours

    @cached_property
    def dynamic_transfer(self) -> Bools:
        """By holding."""
        flags = self.horizon.flags("transactions", "dynamic_transfer")
        return np.concatenate([np.zeros(len(self.held.bus) - len(flags), bool), flags])

    @cached_property
    def bus_zone(self) -> Floats:
        """The transmission zone of each bus: its own name if it has none."""
        zones = self.horizon.column("buses", "zone") or [None]
        return np.array([zone or name for zone, name in zip(zones, self.horizon.names("buses"))], object)

    @cached_property
    def economic_mw(self) -> Floats:
        """T x G: where merit order would put a running unit at the real-time LMP, within its stated limits.

        This ignores its ramp, its reserves and any instruction. On a tie it stays where it is.
        """
        curves, lmp = self.last.offers.curves, self.real_time.unit_lmp
        best = np.clip(self.real_time.mw, curves.output_at(lmp - 1e-4), curves.output_at(lmp + 1e-4))
        return np.clip(best, self.fleet.stated_min, self.fleet.stated_max)

    @cached_property
    def hydro(self) -> Bools:
        """G: the units whose fuel is water."""
        return np.isin(self.fleet.type, _HYDRO_TYPES)

    @cached_property
    def hydro_price(self) -> Floats:
        """T x G: what a MWh of water is worth later: nothing when spilling, else its period's average LMP.

        Intervals in which every hydro unit at the bus was running are left out of the average (3.2.2(d)).
        """
        bus, clock = self.fleet.bus, self.horizon.clock_hours
        idle = self.hydro & (self.last.terms.status != Status.UNAVAILABLE) & (self.actual_mw <= 1e-6)
        spare = add_up(1.0 * idle, bus, self.last.inputs.network.buses)[:, bus] > 0
        on_peak, lmp = (ON_PEAK[0] <= clock % 24) & (clock % 24 < ON_PEAK[1]), self.real_time.unit_lmp
        average = np.zeros_like(lmp)
        for period in (on_peak, ~on_peak):
            counted = np.where(spare[period].any(axis=0), spare[period], True)
            average[period] = ratio((lmp[period] * counted).sum(axis=0), counted.sum(axis=0))
        return np.where(self.horizon.series("units", "spilling").astype(bool), 0.0, average)


def as_delivered(day: Day) -> Day:
    """The day itself; or, for a day-ahead case, a view in which the schedule is what happened in real time."""
    return day if day.real_time_outcome else Day(Clearing(day.case, {"real_time": day.last}))
