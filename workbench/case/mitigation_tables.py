"""The columns that say who owns what, and at what level an offer is capped."""

from workbench.case.columns import Column, Table
from workbench.case.unit_tables import UNIT

PARTICIPANTS = Table(
    "participants",
    "Facts about participants. The row is optional.",
    ("name",),
    (
        Column("name", "text", "The participant, as the other tables name it.", required=True),
        Column("parent", "text", "Affiliates share a parent, and are one supplier in the pivotal supplier tests."),
        Column("metered_by", "text", "The participant whose meters include its load (3.2.7(b))."),
        Column("share", "number", "Its agreed part of that participant's loads.", minimum=0, maximum=1),
    ),
)

OFFER_CAPS = Table(
    "offer_caps",
    "The cap level that a seller has chosen (6.4.2). With a row, the unit's cost schedule is read as its bare "
    "incremental cost, and the cap takes its place. Without one, the cost schedule is the cap.",
    ("unit",),
    (
        UNIT,
        Column(
            "level",
            "choice",
            "A unit that does not qualify for the last two gets cost_plus.",
            default="cost_plus",
            choices=("cost_plus", "in_merit_lmp", "frequently_mitigated", "associated"),
        ),
        Column("capped_share", "number", "Share of its run hours capped, over 12 months.", minimum=0, maximum=1),
        Column("net_revenue", "number", "Projected market and capacity revenues.", "$/MW-year"),
        Column("avoidable_cost", "number", "Avoidable Cost Rate.", "$/MW-year", minimum=0),
        Column("frr_or_part_v", "flag", "In an FRR plan, or paid under Part V of the Tariff.", default=False),
        Column("external", "flag", "Outside PJM, or subject to another dispatch.", default=False),
        Column("associated_with", "text", "The frequently mitigated unit at its site.", refers_to="units"),
        Column("same_design", "flag", "It has that unit's design class and primary fuel.", default=False),
        Column("substitute", "flag", "It is regularly dispatched in that unit's place.", default=False),
        Column("average_cost_offer", "number", "Over 12 months. Blank: its cost at eco_max.", "$/MWh"),
    ),
)

IN_MERIT_HOURS = Table(
    "in_merit_hours",
    "Past hours in which a unit ran in merit order, for the in_merit_lmp cap.",
    ("unit", "hour"),
    (
        UNIT,
        Column("hour", "text", "Any label for the hour.", required=True),
        Column("mwh", "number", "Energy delivered.", "MWh", required=True, positive=True),
        Column("lmp", "number", "LMP at its bus.", "$/MWh", required=True),
    ),
)

TABLES = (PARTICIPANTS, OFFER_CAPS, IN_MERIT_HOURS)
