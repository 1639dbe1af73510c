"""The columns of the settlement's result tables."""

from workbench.case.columns import Column
from workbench.results.columns import INTERVAL, MARKET, UNIT, number, table

PARTICIPANT = Column("participant", "text", "Who is paid or charged.")
_LINE = (PARTICIPANT, Column("unit", "text", "Null if it is not a unit's."), Column("item", "text", "The item."))
_AMOUNT = number("amount", "$", "Positive if paid to the participant. Statements round it to the cent.")

TABLES = (
    table(
        "settlement",
        "Each participant's credits and charges over the horizon.",
        _LINE,
        _AMOUNT,
        number("energy", "$", "Of an energy item, the part at the system energy price (3.2.1)."),
        number("congestion", "$", "The part at the congestion price (3.2.4)."),
        number("loss", "$", "The part at the loss price (3.2.5)."),
    ),
    table("settlement_intervals", "The same by interval, where it is not 0.", (*_LINE, MARKET, INTERVAL), _AMOUNT),
    table(
        "surplus",
        "What the market keeps. Charges less credits equal its total.",
        (MARKET,),
        number("congestion", "$", "Congestion charges less credits."),
        number("loss", "$", "The same for losses, net of the energy lost and of any meter imbalance."),
        number("total", "$", "Their sum."),
    ),
    table(
        "make_whole",
        "The working of each make-whole credit: the day-ahead schedule, and each real-time segment.",
        (MARKET, UNIT, Column("first_interval", "integer", "Where it begins.")),
        Column("last_interval", "integer", "Where it ends."),
        Column("segment", "integer", "1 or 2 in real time; 0 day ahead."),
        number("cost", "$", "As offered."),
        number("value", "$", "Of its energy."),
        number("offset", "$", "Other credits and profits that count against it."),
        number("credit", "$", "What it is paid."),
        number("over_caps", "$", "Of the cost, the part above what may set price: paid only if approved, 3.2.3(r)."),
        Column("note", "text", "Why the credit was limited, if it was."),
    ),
    table(
        "profits",
        "Each unit's result over the horizon.",
        (UNIT,),
        PARTICIPANT,
        number("energy", "$", "Day-ahead and balancing energy."),
        number("services", "$", "Reserves, regulation and other services."),
        number("uplift", "$", "Make-whole and lost opportunity credits."),
        number(
            "cost",
            "$",
            "Of its energy, no-load and starts, as offered. A start counts only for its elapsed share if a "
            "real-time case ends inside the minimum run.",
        ),
        number("profit", "$", "The three revenues less the cost."),
    ),
)
