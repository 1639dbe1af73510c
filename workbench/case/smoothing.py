"""Turns hourly profiles into five-minute ones that have no step at the hour."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import floor, fsum, log10

from workbench.case.addresses import RowFinder
from workbench.case.case import TABLES, Case, Row
from workbench.case.clock import PER_HOUR, interval_count, markets_of, profile_market, start_of
from workbench.case.problems import CaseError
from workbench.case.profile_checks import Profiled
from workbench.case.references import with_profiles
from workbench.case.validation import readable

_DIGITS = 6  # significant ones, so that the values can be read


def smoothed(hourly: Sequence[float]) -> list[float]:
    """Twelve values for each hour, whose mean is the hour's. They are negative only if some hourly value is.

    Each hour is a parabola that meets the next where the hours around them lead. The first and last end level.

    >>> values = smoothed([100, 112, 124])
    >>> values[12:16], sum(values[12:24]) / 12
    ([106.5, 107.5, 108.5, 109.5], 112.0)
    """
    if len(hourly) < 2:
        return [float(value) for value in hourly] * PER_HOUR
    joins = [(before + after) / 2 for before, after in pairwise(hourly)]
    for at in range(1, len(joins) - 1):  # allow for the curve's bend, or it would kink at the hour
        joins[at] += (hourly[at] + hourly[at + 1] - hourly[at - 1] - hourly[at + 2]) / 12
    if min(hourly) >= 0:  # a parabola stays above 0 if both ends are between 0 and three times its mean
        joins = [min(max(join, 0), 3 * min(pair)) for join, pair in zip(joins, pairwise(hourly))]
    ends = [(3 * hourly[0] - joins[0]) / 2, *joins, (3 * hourly[-1] - joins[-1]) / 2]
    return [value for mean, (first, last) in zip(hourly, pairwise(ends)) for value in _hour(mean, first, last)]


def _hour(mean: float, first: float, last: float) -> list[float]:
    if first == mean == last:
        return [float(mean)] * PER_HOUR
    shares = (step / PER_HOUR for step in range(PER_HOUR + 1))
    energy = [mean * t * t * (3 - 2 * t) + t * (1 - t) * (first * (1 - t) - last * t) for t in shares]
    exact = [(after - before) * PER_HOUR for before, after in pairwise(energy)]
    largest = max(range(PER_HOUR), key=lambda step: abs(exact[step]))
    places = _DIGITS - 1 - floor(log10(abs(exact[largest]) or 1))
    values = [round(value, places) + 0.0 for value in exact]  # + 0.0 turns -0.0 into 0.0
    # The largest value takes up what rounding lost.
    values[largest] = round(values[largest] + mean * PER_HOUR - fsum(values), places + 8)
    return values


class Smoother:
    """Smooths the profiles of a case, which need not be valid. They are given by their row in `profiles`."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._read = readable(Case(case.settings, {"profiles": case.rows("profiles")}))
        self._rows = self._read.rows("profiles")
        self._finders: dict[str, RowFinder] = {}
        self._cells = [self._cell(row) for row in self._rows]
        self._real_time = {cell: index for index, cell in enumerate(self._cells) if cell and not self._is_hourly(index)}

    def why_not(self, index: int) -> str:
        """Empty if the profile can be smoothed."""
        row, count = self._rows[index], interval_count(self._read, "real_time")
        values = row.get("values", ())
        if not count:
            return "The case has no real-time intervals. Set its market to operating_day."
        if count % PER_HOUR or start_of(self._read).minute:
            return "Real time does not cover whole hours."
        if not self._cells[index] or len(values) * (PER_HOUR if self._is_hourly(index) else 1) != count:
            return "The profile has a problem to mend first."
        if TABLES[row["table"]][row["column"]].kind != "number" or str in map(type, values):
            return "Only numbers can be smoothed."
        if not self._is_hourly(index) and any(value != values[at - at % PER_HOUR] for at, value in enumerate(values)):
            return "The profile already changes within the hour."
        return "" if len(set(values)) > 1 else "The profile is the same in every hour."

    def stepped_loads(self) -> list[int]:
        """The profiles that make a load step from hour to hour in real time. Five-minute data is left alone."""
        loads = [index for index, cell in enumerate(self._cells) if cell and (cell[0], cell[2]) == ("loads", "mw")]
        return [i for i in loads if self._real_time.get(self._cells[i], i) == i and not self.why_not(i)]

    def real_time_row(self, index: int) -> int | None:
        """The real-time profile of the same cell."""
        return self._real_time.get(self._cells[index])

    def smooth(self, indices: Collection[int]) -> Case:
        """The case with a real-time profile for each, in place of any that the cell had. Raises `CaseError`."""
        profiles = list(self._case.rows("profiles"))
        for index in indices:
            if reason := self.why_not(index):
                raise CaseError(reason)
            values = self._rows[index]["values"]
            if self._is_hourly(index):
                profiles[index] = profiles[index] | {"market": "day_ahead"}  # or no name could tell the two apart
            else:
                values = values[::PER_HOUR]
            if (place := self.real_time_row(index)) is None:
                profiles.append(profiles[index] | {"market": "real_time", "values": smoothed(values)})
            else:
                profiles[place] = profiles[place] | {"values": smoothed(values)}
        case = with_profiles(self._case, profiles)
        # That setting scales the loads to a peak, which smoothing moves. It moves too, or every hour's MWh would.
        if (wanted := self._read.setting("load_mw")) and 0 < (old := _peak(self._case)) != (new := _peak(case)):
            case = replace(case, settings=case.settings | {"load_mw": wanted * new / old})
        return case

    def _is_hourly(self, index: int) -> bool:
        return profile_market(self._read, self._rows[index]) == "day_ahead"

    def _cell(self, row: Row) -> tuple[str | int, ...]:
        with suppress(LookupError):
            if TABLES[table := row["table"]][row["column"]].varies:
                if table not in self._finders:
                    self._finders[table] = RowFinder(table, self._case.rows(table))
                if row["name"] in self._finders[table]:
                    return table, self._finders[table].find(row["name"]), row["column"]
        return ()


def _peak(case: Case) -> float:
    case = readable(Case(case.settings, {table: case.rows(table) for table in ("loads", "profiles")}))
    profiled, loads = Profiled(case, "loads", "mw"), range(len(case.rows("loads")))
    by_market = ([profiled.series((load, "mw"), market) for load in loads] for market in markets_of(case))
    return max((sum(mw) for series in by_market for mw in zip(*filter(None, series))), default=0.0)


def with_smooth_loads(case: Case) -> Case:
    """Every load that steps from hour to hour in real time, smoothed. Raises `CaseError` if none does."""
    smoother = Smoother(case)
    if not (loads := smoother.stepped_loads()):
        raise CaseError("There is nothing to smooth: no load steps from hour to hour in real time.")
    return smoother.smooth(loads)
