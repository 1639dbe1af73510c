"""Regulation (3.2.2): the accuracy score, the credits, and who pays for them."""

from solver.arrays import TINY_MW, Bools
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.regulation.charges import charge_regulation
from workbench.settlement.regulation.credits import credit_regulation

__all__ = ["settle_regulation"]


def settle_regulation(day: Day, ledger: Ledger) -> Bools:
    """Posts the last market's regulation. Returns T x G: whether the unit is regulating."""
    regulating = day.last.dispatch.regulation > TINY_MW
    if regulating.any():
        self_supplied = day.named_in("regulation_self_supply")
        credit_regulation(day, ledger, self_supplied)
        charge_regulation(day, ledger, self_supplied)
    return regulating
