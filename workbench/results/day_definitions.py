"""The columns of the result tables about constraints, trades and regulation."""

from workbench.case.columns import Column
from workbench.results.columns import CONSTRAINT, INTERVAL, MARKET, PRICE, RUN, UNIT, ZONE, number, table

TABLES = (
    table(
        "constraints",
        "Every line, interface and post-contingency limit that is reached, and every DC line that binds.",
        (MARKET, RUN, INTERVAL, CONSTRAINT),
        Column("monitored", "text", "The line or interface."),
        Column("outage", "text", "The line whose loss it guards against, if any."),
        number("mw", "MW", "Flow in the monitored direction, after the outage."),
        number("limit_mw", "MW", "The limit."),
        number("shadow_price", PRICE, "Saving from one more MW of limit."),
    ),
    table(
        "trades",
        "Cleared bids and transactions.",
        (MARKET, RUN, INTERVAL, Column("name", "text", "The bid or transaction.")),
        Column("kind", "text", "demand, decrement, increment, import or export."),
        number("mw", "MW", "Cleared. Never negative."),
    ),
    table(
        "regulation_prices",
        "Regulation prices, for each effective MW (3.2.2(c), (g), (h)).",
        (MARKET, RUN, INTERVAL, ZONE),
        number("price", PRICE, "Total clearing price."),
        number("performance_price", PRICE, "The highest adjusted performance offer that cleared."),
        number("capability_price", PRICE, "The rest."),
    ),
    table(
        "regulation_awards",
        "Each regulation offer.",
        (MARKET, RUN, INTERVAL, UNIT),
        number("mw", "MW", "Assigned."),
        number("effective_mw", "MW", "Times its benefits factor and accuracy."),
        number("benefits_factor", "", "1 on the traditional signal."),
        number("adjusted_offer", PRICE, "Capability and performance offers, for each effective MW."),
        Column("capped", "flag", "Its supplier failed regulation's pivotal supplier test."),
    ),
)
