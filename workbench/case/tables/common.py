"""The columns that many tables share."""

from workbench.case.columns import Column

BUS = Column("bus", "text", "Where it connects. May be blank if there is one bus.", refers_to="buses")


PARTICIPANT = Column("participant", "text", "Who is paid or charged for it. Blank: its own name.")


UNIT = Column("unit", "text", "The unit.", required=True, refers_to="units")


# In an operating day these count real-time intervals.
FIRST_INTERVAL = Column("first_interval", "integer", "In real time, if the case has it.", default=1, minimum=1)


LAST_INTERVAL = Column("last_interval", "integer", "Blank: the end.", minimum=1)
