"""The columns of each result table."""

from workbench.case.columns import Column, Table

PRICE = "$/MWh"
MARKET = Column("market", "text", "day_ahead or real_time.")
RUN = Column("run", "text", "dispatch or pricing.")
INTERVAL = Column("interval", "integer", "Counts from 1.")
UNIT = Column("unit", "text", "The unit.")
ZONE = Column("zone", "text", "RTO or a sub-zone.")


def number(name: str, unit: str, text: str) -> Column:
    return Column(name, "number", text, unit)


def table(name: str, text: str, key: tuple[Column, ...], *values: Column) -> Table:
    return Table(name, text, tuple(column.name for column in key), (*key, *values))


_TABLES = (
    table(
        "intervals",
        "When each interval begins.",
        (MARKET, INTERVAL),
        Column("start", "text", "Eastern prevailing time, with its offset from UTC."),
    ),
    table(
        "system",
        "The whole system in each interval.",
        (MARKET, RUN, INTERVAL),
        number("load_mw", "MW", "Fixed demand."),
        number("average_lmp", PRICE, "Load-weighted LMP."),
        number("unserved_mw", "MW", "Load that could not be served."),
        number("surplus_mw", "MW", "Output that could not be absorbed."),
    ),
    table(
        "lmps",
        "Locational marginal prices.",
        (MARKET, RUN, INTERVAL, Column("bus", "text", "The bus.")),
        number("lmp", PRICE, "Energy plus congestion plus loss."),
        number("energy", PRICE, "System energy price, after its cap and floor."),
        number("congestion", PRICE, "Congestion price."),
        number("loss", PRICE, "Loss price."),
        number("uncapped_lmp", PRICE, "The LMP before the cap and floor."),
    ),
    table(
        "reserve_prices",
        "Reserve clearing prices.",
        (MARKET, RUN, INTERVAL, ZONE, Column("product", "text", "synchronized, non_synchronized or secondary.")),
        number("price", PRICE, "After the cap."),
        number("uncapped_price", PRICE, "Sum of the shadow prices of the requirements that it serves."),
        number("cap", PRICE, "The product's price cap."),
    ),
    table(
        "requirements",
        "Reserve requirements and their demand curves.",
        (MARKET, RUN, INTERVAL, ZONE, Column("service", "text", "The requirement.")),
        number("required_mw", "MW", "The requirement itself."),
        number("cleared_mw", "MW", "Reserve assigned that counts toward it."),
        number("shortage_mw", "MW", "MW short of the requirement itself."),
        number("shadow_price", PRICE, "Cost of one more MW of it."),
        number("penalty_factor", PRICE, "Height of the first step."),
        number("extension_mw", "MW", "Width of the extended step."),
        number("extension_penalty", PRICE, "Height of the extended step."),
        number("extension_shortage_mw", "MW", "MW short of the extended step."),
    ),
    table(
        "schedules",
        "What each unit does.",
        (MARKET, RUN, INTERVAL, UNIT),
        number("commitment", "", "1 is on. Fractions occur in the pricing run."),
        number("mw", "MW", "Output."),
        number("synchronized_mw", "MW", "Synchronized reserve."),
        number("non_synchronized_mw", "MW", "Non-synchronized reserve."),
        number("secondary_mw", "MW", "Secondary reserve."),
        Column("offer_schedule", "text", "cost or market."),
        number("lowest_mw", "MW", "The least it could give in this run, within its ramp. 0 if relaxed or off."),
        number("highest_mw", "MW", "The most it could give in this run, within its ramp. 0 if off."),
        number("offer_price", PRICE, "Its offer at that output, as the run sees it: composite if it is relaxed."),
        number("held_back_mw", "MW", "Output given up to hold reserve."),
        number("opportunity_cost", PRICE, "LMP less its offer, averaged over the MW held back."),
        Column("marginal", "flag", "Its offer sets the price at its bus."),
    ),
    table(
        "flows",
        "Line flows.",
        (MARKET, RUN, INTERVAL, Column("line", "text", "The line.")),
        number("mw", "MW", "From from_bus to to_bus."),
        number("shadow_price", PRICE, "Saving from one more MW of limit. Never negative."),
        number("limit_mw", "MW", "The limit. Null if there is none."),
        number("overload_mw", "MW", "Flow beyond the limit."),
    ),
    table(
        "composite_offers",
        "Fast-start eligibility, and each offer at eco_max as the pricing run sees it.",
        (MARKET, INTERVAL, UNIT),
        Column("eligible", "flag", "It is a committed Eligible Fast-Start Resource (2.2A)."),
        Column("reason", "text", "Why, or why not."),
        number("incremental", PRICE, "Incremental offer."),
        number("start_up", PRICE, "Amortized start-up cost. 0 unless eligible."),
        number("no_load", PRICE, "Amortized no-load cost. 0 unless eligible."),
        number("composite", PRICE, "Their sum."),
    ),
    table(
        "totals",
        "Sums over the horizon.",
        (MARKET, RUN),
        number("production_cost", "$", "As offered, with start-ups and without penalties."),
        number("unserved_mwh", "MWh", "Load that could not be served."),
        number("gap", "", "Proven optimality gap of the commitment, as a fraction."),
    ),
    table(
        "rtor",
        "The RTOR calculator: one row, given a peak forecast.",
        (),
        Column("triggered", "flag", "RTOR applies."),
        Column("reason", "text", "Why, or why not."),
        number("threshold_mw", "MW", "Additional eco_min that triggers it."),
        number("additional_eco_min_mw", "MW", "eco_min of the additionally scheduled units."),
        number("additional_reserve_mw", "MW", "Their eco_min plus thirty minutes of ramp."),
        number("primary_mw", "MW", "The RTO's primary requirement."),
        number("dasr_base_mw", "MW", "Base day-ahead scheduling reserve."),
        number("dasr_mw", "MW", "Day-ahead scheduling reserve."),
        number("rtor_mw", "MW", "Real-time operating reserve, once every unit has been called."),
    ),
)

RESULT_TABLES = {definition.name: definition for definition in _TABLES}
