"""Calls on reserve, and how units answered them."""

from collections.abc import Iterator

from workbench.case.case import Case, Row
from workbench.case.checking import problem_at, unknown_reserve_zones
from workbench.case.clock import MINUTES
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.tables.common import FIRST_INTERVAL, LAST_INTERVAL, UNIT

RESERVE_EVENTS = Table(
    "reserve_events",
    "Real-time calls on reserve. They change settlement, not the dispatch.",
    ("name",),
    (
        Column("name", "text", "The event.", required=True),
        Column(
            "product",
            "choice",
            "The reserve that is called. scheduling: a directive to day-ahead scheduling reserve (DASR).",
            default="synchronized",
            choices=("synchronized", "non_synchronized", "scheduling"),
        ),
        Column("zone", "text", "RTO, or a reserve_zone of the buses.", default="RTO"),
        FIRST_INTERVAL,
        Column("last_interval", "integer", "The event's last interval.", required=True, minimum=1),
    ),
)


RESERVE_RESPONSES = Table(
    "reserve_responses",
    "How units answered a reserve event. A unit without a row gave all that it held.",
    ("event", "unit"),
    (
        Column("event", "text", "The event.", required=True, refers_to="reserve_events"),
        UNIT,
        Column("response_mw", "number", "Its response, if there is no telemetry.", "MW", minimum=0),
        Column(
            "telemetry_mw",
            "numbers",
            "Output, or consumption for load response, each minute from one minute before the event.",
            "MW",
        ),
        Column(
            "off_cycle_min",
            "number",
            "For a batch load: its scheduled off-cycle stage when the event began. Blank: not a batch load.",
            "min",
            minimum=0,
        ),
        Column("days_since_failure", "number", "Since it last fell short in an event. Blank: long.", "days", minimum=0),
        Column(
            "past_daily_price",
            "number",
            "What a MW of its Tier 2 earned at the clearing price on an average earlier day. Blank: as in this case.",
            "$/MW-day",
            minimum=0,
        ),
    ),
)


TIER_1_REDUCTIONS = Table(
    "tier_1_reductions",
    "Tier 1 reserve that was lost after prices were set, and the Tier 2 that replaced it (3.2.3A(i)).",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column("mw", "number", "Tier 1 lost, up to all that it had.", "MW", required=True, minimum=0),
        Column("replaced_by", "text", "The unit assigned in its place.", required=True, refers_to="units"),
        Column("opportunity_cost", "number", "Of the replacement.", "$/MWh", 0.0, minimum=0),
    ),
)


def _zones(case: Case) -> Iterator[Problem]:
    return unknown_reserve_zones(case, "reserve_events")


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


CHECKS = (_zones, _responses)
