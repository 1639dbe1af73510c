"""The balancing make-whole credit, segment by segment (3.2.3(e))."""

import numpy as np

from solver.arrays import Bools, Floats, Ints, ratio
from workbench.rules.amortization import whole_intervals
from workbench.settlement.credits.costs import Costs, min_run_intervals
from workbench.settlement.credits.max_gen import MAX_GEN_NOTE, in_max_gen, limited_balancing_credit, lowest_cost_offer
from workbench.settlement.day import Day
from workbench.settlement.following import following_dispatch
from workbench.settlement.ledger import Ledger
from workbench.settlement.runs import Runs

_PARTLY_COUNTED = "Some intervals were self-scheduled or off dispatch."


class Segments:
    """Each run has two segments a day: the greater of the day-ahead schedule and the minimum run, and then the rest.

    `left_at_start` is the minimum run that each unit still owes in interval 1.

    >>> on, scheduled = np.array([[0, 1, 1, 1, 1, 0, 1], [0, 0, 0, 1, 0, 0, 0]], bool)[..., None]
    >>> Segments(Runs(on), scheduled, np.array([2]), np.array([0]), np.zeros(7, int)).segment.tolist()
    [0, 0, 0, 1, 2]
    """

    def __init__(self, runs: Runs, scheduled: Bools, min_run: Floats, left_at_start: Floats, date: Ints) -> None:
        owed = np.where(runs.began > 0, min_run[runs.unit], left_at_start[runs.unit])
        dates = int(date[-1]) + 1
        self.runs, self.count = runs, runs.count * dates * 2
        self.second: Bools = ~runs.of(scheduled) & (runs.interval - runs.began >= owed)  # by cell of the runs
        self.segment: Ints = (runs.run * dates + date[runs.interval]) * 2 + self.second

    def total(self, values: Floats) -> Floats:
        """From the cells of the runs to the segments."""
        return np.bincount(self.segment, values, self.count)

    def ends(self, counted: Bools) -> tuple[Ints, Ints]:
        """The first and the last counted cell of each segment."""
        cells = np.flatnonzero(counted)
        first, last = np.full(self.count, len(counted)), np.zeros(self.count, int)
        np.minimum.at(first, self.segment[cells], cells)
        np.maximum.at(last, self.segment[cells], cells)
        return first, last


def segment_credit(cost: Floats, value: Floats, offset: Floats) -> Floats:
    """
    >>> segment_credit(np.array([4000, 4000]), np.array([1000, 4500]), np.array([500, 0])).tolist()
    [2500, 0]
    """
    return np.maximum(cost - value - offset, 0)


def settle_balancing(day: Day, ledger: Ledger, costs: Costs, offsets: Floats) -> None:
    """Only intervals in which a pool-scheduled unit followed dispatch count."""
    offered = costs.real_time
    on = day.running | (day.real_time.mw < 0)  # a store's charging belongs with its output
    may_lose = (on & (offered.running + offered.start_up - costs.total_value - offsets > 1e-9)).any(axis=0)
    if not may_lose.any():
        return
    segments = _segments(day, runs := Runs(on & may_lose))
    counted = runs.of(day.pool_scheduled & following_dispatch(day))
    intervals, missed = segments.total(counted), segments.total(~counted) > 0

    def total(amounts: Floats) -> Floats:
        return segments.total(runs.of(amounts) * counted)

    # Load response that misses its band in any hour loses its shutdown cost too, 3.2.3(o-1).
    keeps_start = runs.of(day.pool_scheduled) & ~(day.fleet.load_response[runs.unit] & missed[segments.segment])
    cost = total(offered.running) + segments.total(runs.of(offered.start_up) * keeps_start) * (intervals > 0)
    value, offset = total(costs.total_value), total(offsets)
    credit = segment_credit(cost, value, offset)
    credits = runs.spread(ratio(credit, intervals)[segments.segment] * counted)
    barred = _barred_units(day, credits, segments)
    credits[:, barred] = 0
    ledger.pay_units("balancing_operating_reserve", credits)

    shown = np.flatnonzero(cost - value > 0.005)
    first, last = (cells[shown] for cells in segments.ends(counted))
    unit = runs.unit[first]
    columns = {
        "market": np.full(len(shown), "real_time"),
        "unit": np.array(day.fleet.names, object)[unit],
        "segment": segments.second[first] + 1,
        "first_interval": runs.interval[first] + 1,
        "last_interval": runs.interval[last] + 1,
        "cost": cost[shown],
        "value": value[shown],
        "offset": offset[shown],
        "credit": credit[shown] * ~barred[unit],
        "over_caps": total(offered.over_caps)[shown],
        "note": np.array([None, _PARTLY_COUNTED, MAX_GEN_NOTE.format("m")])[np.where(barred[unit], 2, missed[shown])],
    }
    rows = zip(*(cells.tolist() for cells in columns.values()))
    ledger.rows["make_whole"] += [dict(zip(columns, row)) for row in rows]


def _segments(day: Day, runs: Runs) -> Segments:
    fleet, min_run = day.fleet, min_run_intervals(day)
    left = whole_intervals(fleet.min_run_min - fleet.minutes_before, day.horizon.minutes)
    return Segments(runs, day.day_ahead.on, min_run, np.where(fleet.was_on, left, min_run), day.horizon.day)


def _barred_units(day: Day, credits: Floats, segments: Segments) -> Bools:
    barred = np.zeros(len(day.fleet.names), bool)
    if in_max_gen(day):
        beyond_minimum, credit = segments.runs.spread(segments.second), credits.sum(axis=0)
        for unit in np.flatnonzero(credit).tolist():
            barred[unit] = _is_barred(day, unit, credit[unit], beyond_minimum[:, unit])
    return barred


def _is_barred(day: Day, unit: int, credit: float, beyond_minimum: Bools) -> bool:
    """3.2.3(m), which spares a unit that only ran its day-ahead schedule."""
    on, mw, lmp, fleet = day.running[:, unit], day.actual_mw[:, unit], day.real_time.unit_lmp[:, unit], day.fleet
    if not day.last.terms.on_market[on, unit].any() or (on == day.day_ahead.on[:, unit]).all():
        return False
    flexible = fleet.min_run_min[unit] <= 60 and fleet.most_starts[unit] > 1
    economic = on & ((day.last.offers.curves[:, unit].price(mw) <= lmp) | beyond_minimum | flexible)
    mwh = mw * (economic if economic.any() else on) * day.hours
    limit = day.rules.verification_threshold
    return not limited_balancing_credit(credit, mwh @ lmp, mwh.sum(), lowest_cost_offer(day, unit), limit)
