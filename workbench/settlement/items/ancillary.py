"""The items of regulation, reactive services and synchronous condensing."""

from workbench.settlement.items.item import Item

_CONDENSING = "The higher of its cost to condense and its synchronized reserve times the clearing price."

ITEMS = (
    Item("regulation_capability", "3.2.2(h), (k)", "MW assigned times the capability price and the accuracy score."),
    Item(
        "regulation_performance",
        "3.2.2(g), (k)",
        "MW assigned times the performance price, the mileage ratio and the accuracy score.",
    ),
    Item(
        "regulation_opportunity_cost",
        "3.2.2(b), (d), (e)",
        "Regulation offer plus opportunity cost, shoulder intervals included, less the capability and performance "
        "credits, if positive.",
    ),
    Item(
        "regulation_charge",
        "3.2.2(a)",
        "Each hour's capability and performance credits, shared by obligation: load share, moved by bilaterals.",
    ),
    Item(
        "regulation_opportunity_cost_charge",
        "3.2.2(f)",
        "Each hour's credits above the clearing price, shared by purchases: obligation less self-supply.",
    ),
    Item(
        "reactive_lost_opportunity_cost",
        "3.2.3B(c), (d)",
        "MW given up for reactive support times the LMP, less their offered cost, if positive.",
        uplift=True,
    ),
    Item(
        "reactive_raised_output",
        "3.2.3B(e), (f)",
        "MW above merit order times the offer less the LMP, if positive.",
        uplift=True,
    ),
    Item(
        "reactive_hydro",
        "3.2.3B(g)",
        "MW moved for reactive support times the gap between the LMP and its period's average; the whole LMP when "
        "spilling.",
        uplift=True,
    ),
    Item("reactive_agreed_amount", "3.2.3B(h)", "The amount agreed, in place of the formula.", uplift=True),
    Item(
        "reactive_commitment",
        "3.2.3B(j)",
        "Start-up and no-load cost of a steam or combined cycle unit started only for reactive support.",
        uplift=True,
    ),
    Item("reactive_condensing", "3.2.3B(i)", _CONDENSING, uplift=True),
    Item(
        "reactive_charge", "3.2.3B(k), (l)", "A transmission zone's reactive credits for the day, shared by its load."
    ),
    Item("post_contingency_condensing", "3.2.3C(b)", _CONDENSING, uplift=True),
    Item(
        "post_contingency_condensing_charge",
        "3.2.3C(c), (d)",
        "A transmission zone's post-contingency credits for the day, shared by its load.",
    ),
    Item("other_condensing", "3.2.3(i)", "Offered cost of condensing, its start and the power it draws.", uplift=True),
    Item("other_condensing_charge", "3.2.3(j), (k)", "The day's credits, shared by load and exports."),
)
