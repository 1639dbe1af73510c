"""Which schedule a unit runs on in real time: the choice and its timing (6.4.1(a), (g), (h))."""

import numpy as np

from solver.arrays import Bools, Floats
from workbench.market.fleet import Status
from workbench.market.inputs import MarketInputs
from workbench.market.mitigation.record import MitigationRecord, ScheduleChoice
from workbench.market.states import UnitStates
from workbench.rules.amortization import amortization_min
from workbench.rules.dispatch_cost import hourly_dispatch_cost, total_dispatch_cost
from workbench.rules.thresholds import exceeds, reaches

_AT_COMMITMENT = "Its supplier failed as it was being committed: the lower total dispatch cost decides, 6.4.1(g)(i)."
_WHILE_RUNNING = "Its supplier failed after its committed time: the lower hourly dispatch cost decides, 6.4.1(h)(ii)."
_UPDATED = "Its offers changed while it was capped: the lower hourly dispatch cost decides, 6.4.1(g)(ii)."


class RealTimeSchedules:
    """A cap lasts until the unit is released, the operating day ends, or its next day-ahead commitment begins."""

    def __init__(self, inputs: MarketInputs, record: MitigationRecord) -> None:
        self._inputs, self._record, book = inputs, record, inputs.offers
        self._has_both = book.has_cost & book.has_market
        self._capped, self._on_cost, self._elected = np.zeros((3, len(self._has_both)), bool)
        self._elects = inputs.elects_cost & self._has_both
        self._day = inputs.horizon.day

    @property
    def on_market(self) -> Bools:
        return (self._inputs.offers.has_market & ~self._on_cost & ~self._elected)[None]

    def begin(self, index: int, was_on: Bools) -> None:
        new_day = index > 0 and self._day[index] != self._day[index - 1]
        self._capped &= was_on & (not new_day)
        self._on_cost &= self._capped
        self._elected = (self._elected & (not new_day)) | self._elects[index]
        if (open_to_change := self._capped & ~self._on_cost).any():
            costs = self._hourly_costs(index)
            self._choose(index, open_to_change & (costs != self._hourly_costs(index - 1)).any(axis=0), costs, _UPDATED)

    def carry_over(self, committed: Bools, on_cost: Bools) -> None:
        """A day-ahead commitment begins, on the schedule that it was made on."""
        self._capped = np.where(committed, on_cost, self._capped)
        self._on_cost = np.where(committed, on_cost, self._on_cost)

    def cap(self, index: int, failing: Bools, state: UnitStates, scheduled: Bools) -> bool:
        """Caps those of the failing units that may be capped now, and says whether any changed schedule."""
        fleet, before, was_on = self._inputs.fleet, self.on_market, state.on
        committed_for = np.where(fleet.status[index] == Status.SELF_SCHEDULED, 60, fleet.min_run_min)
        open_to_cap = failing & self._has_both & before[0] & ~scheduled
        if open_to_cap.any():
            hourly, book, now = self._hourly_costs(index), self._inputs.offers, slice(index, index + 1)
            start_up = np.vstack(
                [offers.during(now).starting(state.start_kind[None]).start_up for offers in (book.market, book.cost)]
            )
            total = total_dispatch_cost(hourly, amortization_min(fleet.min_run_min) / 60, start_up)
            self._choose(index, open_to_cap & ~was_on, total, _AT_COMMITMENT)
            self._choose(index, open_to_cap & was_on & reaches(state.minutes, committed_for), hourly, _WHILE_RUNNING)
        return bool((self.on_market != before).any())

    def _hourly_costs(self, index: int) -> Floats:
        """On the market schedule, then on the cost schedule."""
        book, eco_min = self._inputs.offers, self._inputs.fleet.eco_min[index]
        both = (offers.during(slice(index, index + 1)) for offers in (book.market, book.cost))
        return np.vstack([hourly_dispatch_cost(each.curves.price(eco_min), eco_min, each.no_load) for each in both])

    def _choose(self, index: int, units: Bools, costs: Floats, reason: str) -> None:
        takes_cost = ~exceeds(costs[1], costs[0])
        self._capped |= units
        self._on_cost |= units & takes_cost
        self._record.choices += [
            ScheduleChoice(index, unit, costs[0, unit], costs[1, unit], takes_cost[unit], reason)
            for unit in np.flatnonzero(units).tolist()
        ]
