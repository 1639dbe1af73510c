"""Which schedule a unit runs on in real time: the choice and its timing (6.4.1(a), (g), (h))."""

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints
from solver.solution import Solution
from workbench.market.fleet import Status
from workbench.market.inputs import MarketInputs, Terms
from workbench.market.mitigation.record import MitigationRecord, ScheduleChoice
from workbench.market.real_time.terms import DayAheadSchedule
from workbench.rules.amortization import amortization_min
from workbench.rules.dispatch_cost import hourly_dispatch_cost, total_dispatch_cost
from workbench.rules.thresholds import exceeds, reaches

_AT_COMMITMENT = "Its supplier failed as it was being committed: the lower total dispatch cost decides, 6.4.1(g)(i)."
_WHILE_RUNNING = "Its supplier failed after its committed time: the lower hourly dispatch cost decides, 6.4.1(h)(ii)."
_UPDATED = "Its offers changed while it was capped: the lower hourly dispatch cost decides, 6.4.1(g)(ii)."


class RealTimeSchedules:
    """A cap lasts until the unit is released, the operating day ends, or its next day-ahead commitment begins."""

    def __init__(self, inputs: MarketInputs, plan: DayAheadSchedule, record: MitigationRecord) -> None:
        self._inputs, self._plan, self._record, fleet = inputs, plan, record, inputs.fleet
        self._capped, self._on_cost, self._unexplained = np.zeros((3, len(fleet.names)), bool)
        self._committed, self._minutes, self._index = fleet.was_on, fleet.minutes_before, 0

    @property
    def on_market(self) -> Bools:
        return (self._inputs.offers.has_market & ~self._on_cost & ~self._inputs.elects_cost[self._index])[None]

    @property
    def open_to_cap(self) -> Bools:
        """Those that are being committed, and those past the time that they were committed for (6.4.1(h))."""
        fleet, index = self._inputs.fleet, self._index
        committed_for = np.where(fleet.status[index] == Status.SELF_SCHEDULED, 60, fleet.min_run_min)
        free = ~self._committed | self._unexplained | reaches(self._minutes, committed_for)
        return free & self.on_market[0] & ~self._plan.committed[index]

    def begin(self, index: int) -> None:
        self._index, day, plan = index, self._inputs.horizon.day, self._plan
        same_day = index > 0 and day[index] == day[index - 1]
        self._capped &= self._committed & same_day
        self._on_cost &= self._capped
        if (open_to_change := self._capped & ~self._on_cost).any():
            costs = self._hourly_costs(index)
            self._choose(index, open_to_change & (costs != self._hourly_costs(index - 1)).any(axis=0), costs, _UPDATED)
        # A day-ahead commitment begins on the schedule that it was made on, and so does each new day of it.
        begins = plan.committed[index] & ~(plan.committed[index - 1] & same_day)
        self._capped = np.where(begins, plan.on_cost[index], self._capped)
        self._on_cost = np.where(begins, plan.on_cost[index], self._on_cost)

    def cap(self, failing: Bools, start_kind: Ints) -> Bools:
        """Caps those of the failing units that may be capped now. Returns those that changed schedule."""
        fleet, index, before = self._inputs.fleet, self._index, self.on_market[0]
        if (units := failing & self.open_to_cap).any():
            hourly, book, now = self._hourly_costs(index), self._inputs.offers, slice(index, index + 1)
            start_up = np.vstack(
                [offers.during(now).starting(start_kind[None]).start_up for offers in (book.market, book.cost)]
            )
            total = total_dispatch_cost(hourly, amortization_min(fleet.min_run_min) / 60, start_up)
            starting = ~self._committed | (self._unexplained & ~reaches(self._minutes, fleet.min_run_min))
            self._record.late += [(index, unit) for unit in np.flatnonzero(units & starting & self._committed).tolist()]
            self._choose(index, units & starting, total, _AT_COMMITMENT)
            self._choose(index, units & ~starting, hourly, _WHILE_RUNNING)
        return self.on_market[0] != before

    def end(self, terms: Terms, dispatch: Solution) -> None:
        """A unit that idles for nothing is committed once dispatched, for at least its minimum run.

        The look-ahead may start a unit before the limit that needs it binds. So long as that unit has run only at a
        loss, a test that it fails counts as one at its commitment.
        """
        inputs, mw, was = self._inputs, dispatch.mw[0], self._committed
        held = was & ~reaches(self._minutes, inputs.fleet.min_run_min)
        self._committed = (dispatch.on[0] > 0.5) & (~terms.idles[0] | (mw > TINY_MW) | held)
        self._minutes = np.where(self._committed == was, self._minutes, 0) + inputs.horizon.minutes
        chosen = ~was & (terms.status[0] == Status.ECONOMIC) & inputs.offers.has_market
        if (unexplained := self._committed & (chosen | self._unexplained)).any():
            curves = inputs.offers_under(terms, slice(self._index, self._index + 1)).curves
            unexplained &= exceeds(curves.price(mw)[0], dispatch.lmp[0, inputs.fleet.bus] + 0.005)
        self._unexplained = unexplained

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
