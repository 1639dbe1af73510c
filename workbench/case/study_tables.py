"""The columns that hold studies of a case. Clearing ignores them."""

from workbench.case.columns import Column, Table

SCENARIOS = Table(
    "scenarios",
    "Named sets of changes to the base case.",
    ("name",),
    (Column("name", "text", "The scenario.", required=True), Column("notes", "text", "What it asks.")),
)

SCENARIO_CHANGES = Table(
    "scenario_changes",
    "The changes that each scenario makes.",
    ("scenario", "key"),
    (
        Column("scenario", "text", "The scenario.", required=True, refers_to="scenarios"),
        Column("key", "text", "A setting, a rule parameter, or a cell as TABLE.NAME.COLUMN.", required=True),
        Column("value", "text", "Its value in the scenario. Blank: the default."),
    ),
)

TABLES = (SCENARIOS, SCENARIO_CHANGES)
