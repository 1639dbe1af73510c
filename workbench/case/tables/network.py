"""Buses, lines and interfaces."""

from collections.abc import Iterator

from workbench.case.case import Case
from workbench.case.checking import names_taken, out_of_order, problem_at
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.profile_checks import Profiled

BUSES = Table(
    "buses",
    "Pricing points. Without any there is one bus, System.",
    ("name",),
    (
        Column("name", "text", "The bus.", required=True),
        Column("zone", "text", "Transmission zone."),
        Column("reserve_zone", "text", "Reserve sub-zone. Blank: the RTO only."),
        Column("x", "number", "Position on the map, west to east."),
        Column("y", "number", "Position on the map, south to north."),
    ),
)


LINES = Table(
    "lines",
    "Lines and transformers of the DC network model.",
    ("name",),
    (
        Column("name", "text", "The line.", required=True),
        Column("from_bus", "text", "Flow is positive from this bus.", required=True, refers_to="buses"),
        Column("to_bus", "text", "Flow is positive to this bus.", required=True, refers_to="buses"),
        Column("reactance", "number", "May be negative. 0 is a closed switch.", "p.u.", required=True),
        Column("resistance", "number", "Used when the losses setting is on.", "p.u.", 0.0),
        Column("limit_mw", "number", "Rating in both directions. Blank or 0: none.", "MW", minimum=0, varies=True),
        Column("emergency_limit_mw", "number", "Rating after an outage. Blank: the limit.", "MW", minimum=0),
        Column("tap", "number", "Transformer ratio. Blank or 0: none.", minimum=0),
        Column("shift_deg", "number", "Phase shift.", "degrees", 0.0),
        Column("in_service", "flag", "False takes the line out.", default=True),
        Column("contingency", "flag", "The dispatch must withstand the loss of this line.", default=False),
    ),
)


DC_LINES = Table(
    "dc_lines",
    "Lossless links whose flow the dispatch chooses.",
    ("name",),
    (
        Column("name", "text", "The link.", required=True),
        LINES["from_bus"],
        LINES["to_bus"],
        Column("max_mw", "number", "Highest flow.", "MW", required=True, varies=True),
        Column("min_mw", "number", "Lowest flow. Blank: as much the other way.", "MW", varies=True),
    ),
)


INTERFACES = Table(
    "interfaces",
    "Limits on the total flow over sets of lines.",
    ("name",),
    (
        Column("name", "text", "The interface.", required=True),
        Column("limit_mw", "number", "In both directions. 0: none.", "MW", required=True, minimum=0, varies=True),
    ),
)


INTERFACE_LINES = Table(
    "interface_lines",
    "The lines of each interface.",
    ("interface", "line"),
    (
        Column("interface", "text", "The interface.", required=True, refers_to="interfaces"),
        Column("line", "text", "The line.", required=True, refers_to="lines"),
        Column("weight", "number", "-1 for a line that is entered against the interface's direction.", default=1.0),
    ),
)


def _lines(case: Case) -> Iterator[Problem]:
    for table in ("lines", "dc_lines"):
        for index, row in enumerate(case.rows(table)):
            if "from_bus" in row and row["from_bus"] == row.get("to_bus"):
                yield problem_at(table, index, row, f"both ends are at {row['from_bus']!r}.", "from_bus", "to_bus")


def _links(case: Case) -> Iterator[Problem]:
    with_lines = set(case.column("interface_lines", "interface"))
    for index, row in enumerate(case.rows("interfaces")):
        if "name" in row and row["name"] not in with_lines:
            yield problem_at("interfaces", index, row, "it has no interface_lines.", "name")


def _dc_limits(case: Case) -> Iterator[Problem]:
    yield from out_of_order(case, "dc_lines", "min_mw", "max_mw")
    profiled = Profiled(case, "dc_lines", "min_mw", "max_mw")
    for index, row in enumerate(case.rows("dc_lines")):
        yield from profiled.out_of_order(index, "min_mw", "max_mw")
        if "min_mw" not in row and (index, "min_mw") not in profiled.cells:
            one_way = "is below 0, which needs a min_mw."
            if row.get("max_mw", 0) < 0:
                yield problem_at("dc_lines", index, row, f"{row['max_mw']:.10g} {one_way}", "max_mw", "min_mw")
            for breach in profiled.above(0, (index, "max_mw")):
                yield breach.problem(case, f"in {breach.when}, max_mw {breach.second:.10g} {one_way}")


def _shared_names(case: Case) -> Iterator[Problem]:
    yield from names_taken(case, "dc_lines", "lines")
    yield from names_taken(case, "interfaces", "lines")


CHECKS = (_lines, _links, _dc_limits, _shared_names)
