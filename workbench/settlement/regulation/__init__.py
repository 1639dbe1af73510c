"""Regulation (3.2.2): the accuracy score, the credits, and who pays for them."""

from solver.arrays import TINY_MW
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services
from workbench.settlement.regulation.charges import charge_regulation
from workbench.settlement.regulation.credits import credit_regulation

__all__ = ["settle_regulation"]


def settle_regulation(day: Day, ledger: Ledger) -> Services:
    """Posts the last market's regulation."""
    regulating = day.last.dispatch.regulation > TINY_MW
    if not regulating.any():
        return Services.of(day)
    self_supplied = day.named_in("regulation_self_supply")
    opportunity = credit_regulation(day, ledger, self_supplied)
    charge_regulation(day, ledger, self_supplied)
    return Services.of(day, regulating, opportunity=opportunity)
