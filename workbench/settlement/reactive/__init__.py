"""Reactive services (3.2.3B) and synchronous condensing (3.2.3(i) to (k), 3.2.3B(i), 3.2.3C)."""

from solver.arrays import Floats
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services
from workbench.settlement.reactive.condensing import settle_condensing
from workbench.settlement.reactive.redispatch import ITEMS, settle_redispatch

__all__ = ["settle_reactive"]


def settle_reactive(day: Day, ledger: Ledger) -> tuple[Services, Floats]:
    """Posts the credits and charges. The second value is T x P: MW by which condensers reduce synchronized
    obligations."""
    if not (day.case.rows("instructions") or day.case.rows("condensing")):
        return Services.of(day), day.nobody
    instructed = settle_redispatch(day, ledger)
    condensers, relief = settle_condensing(day, ledger)
    paid = ledger.of_units(*ITEMS)
    return Services.of(day, instructed, revenue=paid, reactive=paid).joined(condensers, day), relief
