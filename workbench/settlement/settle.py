"""Runs the sections of 3.2 in the order in which they depend on one another."""

from workbench.settlement.charges import settle_charges
from workbench.settlement.credits import settle_credits
from workbench.settlement.day import Day
from workbench.settlement.energy import settle_energy
from workbench.settlement.ledger import Ledger
from workbench.settlement.reactive import settle_reactive
from workbench.settlement.regulation import settle_regulation
from workbench.settlement.reserves import settle_reserves


def settle(day: Day) -> Ledger:
    ledger = Ledger(day)
    settle_energy(day, ledger)
    regulating = settle_regulation(day, ledger)
    reactive, condensed = settle_reactive(day, ledger)
    reserves = settle_reserves(day, ledger, condensed)
    settle_credits(day, ledger, reactive.joined(reserves, day).joined(regulating, day))
    settle_charges(day, ledger)
    return ledger
