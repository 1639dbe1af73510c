"""One section of settlement, run alone on a cleared case."""

from pytest import approx

from workbench.case import validate
from workbench.market.clearing import clear_markets
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger


def ledger_of(section, case):
    """The ledger, whose charges must fund its credits, and what the section returned."""
    ledger = Ledger(day := Day(clear_markets(validate(case), lambda *_: None)))
    returned = section(day, ledger)
    assert sum(totals(ledger).values()) == approx(0, abs=1e-6)
    return ledger, returned


def totals(ledger):
    return {item: amounts.sum() for item, amounts in (ledger.by_unit | ledger.by_participant).items()}


def paid(ledger, item):
    """By unit or participant, leaving out zeros."""
    names = ledger.day.fleet.names if item in ledger.by_unit else ledger.day.participants
    amounts = (ledger.by_unit | ledger.by_participant)[item].sum(axis=0)
    return {name: amount for name, amount in zip(names, amounts) if abs(amount) > 1e-9}
