"""The balancing make-whole credit, segment by segment (3.2.3(e))."""

from collections.abc import Iterator

import numpy as np

from solver.arrays import Bools, Floats, Ints, spells
from workbench.rules.amortization import whole_intervals
from workbench.settlement.credits.costs import Costs
from workbench.settlement.credits.day_ahead import MAX_GEN_NOTE
from workbench.settlement.credits.max_gen import in_max_gen, limited_balancing_credit, lowest_cost_offer
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger

Row = dict[str, object]


def segments(on: Bools, scheduled: Bools, min_run: int, left_at_start: int, date: Ints) -> Iterator[tuple[int, Ints]]:
    """Each segment's number and intervals. For each start and day, the first is the greater of the day-ahead schedule
    and the minimum run, and the second is the rest. `left_at_start` is the minimum run still owed in interval 1.

    >>> on, scheduled = np.array([[0, 1, 1, 1, 1, 0, 1], [0, 0, 0, 1, 0, 0, 0]], bool)
    >>> [(number, at.tolist()) for number, at in segments(on, scheduled, 2, 0, np.zeros(7))]
    [(1, [1, 2, 3]), (2, [4]), (1, [6])]
    """
    for spell in spells(on):
        first, end = spell.start, spell.stop
        run = np.arange(first, end)
        committed = scheduled[run] | (run - first < (min_run if first else left_at_start))
        for each in range(int(date[first]), int(date[end - 1]) + 1):
            for number, chosen in ((1, committed), (2, ~committed)):
                if (intervals := run[chosen & (date[run] == each)]).size:
                    yield number, intervals


def segment_credit(cost: float, value: float, offset: float) -> float:
    """
    >>> segment_credit(4000, 1000, 500), segment_credit(4000, 4500, 0)
    (2500, 0)
    """
    return max(cost - value - offset, 0)


def settle_balancing(day: Day, ledger: Ledger, costs: Costs, following: Bools, offsets: Floats) -> None:
    """Only intervals in which a pool-scheduled unit followed dispatch count."""
    fleet, offered = day.fleet, costs.real_time
    min_run = np.maximum(whole_intervals(fleet.min_run_min, 5), 1)
    left = np.where(fleet.was_on, whole_intervals(fleet.min_run_min - fleet.minutes_before, 5), min_run)
    start_up = offered.start_up
    counted, credits = day.pool_scheduled & following, np.zeros_like(start_up)
    on = day.running | (day.real_time.mw < 0)  # a store's charging belongs with its output
    may_lose = np.any(on & (offered.running + start_up - costs.total_value - offsets > 1e-9), axis=0)
    for unit in np.flatnonzero(may_lose).tolist():
        rows: list[Row] = []
        beyond_minimum = np.zeros(day.count, bool)
        for number, every in segments(
            on[:, unit], day.day_ahead.on[:, unit], min_run[unit], left[unit], day.horizon.day
        ):
            beyond_minimum[every] = number == 2
            if not (at := every[counted[every, unit]]).size:
                continue
            # Load response that misses its band in any hour loses its shutdown cost too, 3.2.3(o-1).
            keeps_start = len(at) == len(every) or not fleet.load_response[unit]
            cost = (
                offered.running[at, unit].sum() + keeps_start * start_up[every, unit] @ day.pool_scheduled[every, unit]
            )
            value, offset = costs.total_value[at, unit].sum(), offsets[at, unit].sum()
            credits[at, unit] = (credit := segment_credit(cost, value, offset)) / len(at)
            if cost - value > 0.005:
                rows.append(
                    {"market": "real_time", "unit": fleet.names[unit], "segment": number}
                    | {"first_interval": at[0] + 1, "last_interval": at[-1] + 1, "cost": cost, "value": value}
                    | {"offset": offset, "credit": credit, "over_caps": offered.over_caps[at, unit].sum()}
                    | {"note": None if len(at) == len(every) else "Some intervals were self-scheduled or off dispatch."}
                )
        if in_max_gen(day) and _is_barred(day, unit, credits[:, unit].sum(), beyond_minimum):
            credits[:, unit] = 0
            rows = [row | {"credit": 0.0, "note": MAX_GEN_NOTE.format("m")} for row in rows]
        ledger.rows["make_whole"] += rows
    ledger.pay_units("balancing_operating_reserve", credits)


def _is_barred(day: Day, unit: int, credit: float, beyond_minimum: Bools) -> bool:
    """3.2.3(m), which spares a unit that only ran its day-ahead schedule."""
    on, mw, lmp, fleet = day.running[:, unit], day.actual_mw[:, unit], day.real_time.unit_lmp[:, unit], day.fleet
    if not credit or not day.last.terms.on_market[on, unit].any() or (on == day.day_ahead.on[:, unit]).all():
        return False
    flexible = fleet.min_run_min[unit] <= 60 and fleet.most_starts[unit] > 1
    economic = on & ((day.last.offers.curves[:, unit].price(mw) <= lmp) | beyond_minimum | flexible)
    mwh = mw * (economic if economic.any() else on) * day.hours
    limit = day.rules.verification_threshold
    return not limited_balancing_credit(credit, mwh @ lmp, mwh.sum(), lowest_cost_offer(day, unit), limit)
