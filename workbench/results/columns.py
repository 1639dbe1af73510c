"""Shorthand for defining result tables."""

from workbench.case.columns import Column, Table

PRICE = "$/MWh"
MARKET = Column("market", "text", "day_ahead or real_time.")
RUN = Column("run", "text", "dispatch or pricing.")
INTERVAL = Column("interval", "integer", "Counts from 1.")
UNIT = Column("unit", "text", "The unit.")
PARTICIPANT = Column("participant", "text", "Who is paid or charged.")
ZONE = Column("zone", "text", "RTO or a sub-zone.")
CONSTRAINT = Column("constraint", "text", "A line, an interface, 'A for loss of B', or regulation.")


def number(name: str, unit: str, text: str) -> Column:
    return Column(name, "number", text, unit)


def table(name: str, text: str, key: tuple[Column, ...], *values: Column) -> Table:
    return Table(name, text, tuple(column.name for column in key), (*key, *values))
