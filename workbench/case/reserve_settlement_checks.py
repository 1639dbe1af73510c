"""Checks of reserve events, their telemetry, and reserve bilaterals."""

from collections.abc import Iterator

from workbench.case.case import Case, Row
from workbench.case.checking import problem_at, unknown_parties, unknown_reserve_zones
from workbench.case.clock import MINUTES
from workbench.case.problems import Problem


def _names(case: Case) -> Iterator[Problem]:
    yield from unknown_reserve_zones(case, "reserve_events")
    yield from unknown_parties(case, "reserve_bilaterals")


def _responses(case: Case) -> Iterator[Problem]:
    events = {row.get("name"): row for row in case.rows("reserve_events")}
    types = dict(zip(case.column("units", "name"), case.column("units", "type")))
    for index, row in enumerate(case.rows("reserve_responses")):
        if ("response_mw" in row) == ("telemetry_mw" in row):
            cause = "give either response_mw or telemetry_mw."
            yield problem_at("reserve_responses", index, row, cause, "response_mw", "telemetry_mw")
        elif "telemetry_mw" in row and (cause := _telemetry_fault(row, events.get(row.get("event"), {}))):
            yield problem_at("reserve_responses", index, row, cause, "telemetry_mw")
        if "off_cycle_min" in row and types.get(row.get("unit"), "load_response") != "load_response":
            cause = f"{row['unit']!r} is not load_response, so it cannot be a batch load."
            yield problem_at("reserve_responses", index, row, cause, "off_cycle_min")


def _telemetry_fault(row: Row, event: Row) -> str:
    values, step, first = row["telemetry_mw"], MINUTES["real_time"], event.get("first_interval", 1)

    def at(minute: int) -> str:
        return f"minute {minute} of the event (interval {first + minute // step})"

    for minute, value in enumerate(values, -1):
        if isinstance(value, str):
            return f"{value!r} at {at(minute)} is not a number."
    if "last_interval" not in event:
        return ""
    length = (event["last_interval"] - first + 1) * step
    end = length + 1 if event.get("product") == "scheduling" else min(length, 30)
    last = max(length + 10 if "off_cycle_min" in row else end, 11)
    if len(values) < last + 2:
        return f"there is a gap from {at(len(values) - 1)}. It needs {last + 2} values, for minutes -1 to {last}."
    return ""


CHECKS = (_names, _responses)
