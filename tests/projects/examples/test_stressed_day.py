from projects import load_case
from workbench import clear
from workbench.settlement.items import ITEMS
from workbench.studies.statements import participants, statement


def items_billed(scenario):
    results = clear(load_case("stressed-day", scenario=scenario))
    return {line["item"] for name in participants(results) for line in statement(results, name).lines}


def test_the_stressed_day_produces_every_item_under_one_rule_set_or_the_other():
    assert items_billed(None) | items_billed("Rules of 2022") == set(ITEMS)
