"""Checks of the regulation records, regulation trades and condensing spells."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from workbench.case.ancillary_tables import SAMPLES
from workbench.case.case import RTO, Case, Row
from workbench.case.checking import problem_at, unknown_names, unknown_parties, unknown_transmission_zones
from workbench.case.clock import interval_count, markets_of
from workbench.case.problems import Problem


def _last_recorded(row: Row) -> int:
    return row.get("first_interval", 1) + len(row.get("signal", ())) // SAMPLES - 1


def _record_faults(row: Row, intervals: int) -> Iterator[tuple[str, str]]:
    """Each faulty column, with the cause."""

    def place(sample: int) -> str:
        return f"value {sample + 1}, in interval {row.get('first_interval', 1) + sample // SAMPLES}"

    given = {column: row[column] for column in ("signal", "response") if column in row}
    needed = -(-max(map(len, given.values()), default=0) // SAMPLES) * SAMPLES
    for column, values in given.items():
        if words := [at for at, value in enumerate(values) if isinstance(value, str)]:
            yield column, f"{values[words[0]]!r} at {place(words[0])}, is not a number."
        if len(values) < needed:
            yield column, f"there is a gap from {place(len(values))}. It needs {needed} values, {SAMPLES} an interval."
    if intervals and _last_recorded(row) > intervals:
        yield "signal", f"it runs to interval {_last_recorded(row)}, and the last is {intervals}."


def _records(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("regulation_signals")):
        for column, cause in _record_faults(row, interval_count(case, "real_time")):
            yield problem_at("regulation_signals", index, row, cause, column)


def _regulating_units(case: Case) -> Iterator[Problem]:
    without_offer = set(case.column("units", "name")) - set(case.column("regulation_offers", "unit"))
    for table in ("regulation_signals", "regulation_self_supply"):
        for index, row in enumerate(case.rows(table)):
            if row.get("unit", "") in without_offer:
                yield problem_at(table, index, row, "it has no row in regulation_offers.", "unit")


def _overlaps(case: Case) -> Iterator[Problem]:
    end = interval_count(case, markets_of(case)[-1])
    for table in ("regulation_signals", "condensing"):
        spells = defaultdict(list)
        for index, row in enumerate(case.rows(table)):
            last = row.get("last_interval", end) if table == "condensing" else _last_recorded(row)
            spells[row.get("unit", index)].append((row.get("first_interval", 1), last, index))
        for own in spells.values():
            for (began, last, earlier), (first, _, index) in pairwise(sorted(own)):
                if began < first <= last:
                    cause = f"row {earlier + 1} already covers interval {first}."
                    yield problem_at(table, index, case.rows(table)[index], cause, "first_interval")


def _regulation_zones(case: Case) -> set[str]:
    required = (row for row in case.rows("reserve_requirements") if row.get("service") == "regulation")
    return {RTO, *(row.get("zone", RTO) for row in required)}


def _names(case: Case) -> Iterator[Problem]:
    yield from unknown_parties(case, "regulation_bilaterals")
    yield from unknown_names(case, "regulation_bilaterals", "zone", _regulation_zones, "has no regulation requirement")
    yield from unknown_transmission_zones(case, "instructions", "condensing")


def _condensing_reserve(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("condensing")):
        if row.get("purpose") == "other" and row.get("synchronized_mw"):
            cause = "only reactive and post_contingency condensing count as synchronized reserve."
            yield problem_at("condensing", index, row, cause, "synchronized_mw", "purpose")


CHECKS = (_records, _regulating_units, _overlaps, _names, _condensing_reserve)
