"""Runs the sections of 3.2 in the order in which they depend on one another."""

import numpy as np

from workbench.settlement.charges import following_dispatch, settle_charges
from workbench.settlement.credits import settle_credits
from workbench.settlement.day import Day
from workbench.settlement.energy import settle_energy
from workbench.settlement.ledger import Ledger, Services
from workbench.settlement.reactive import settle_reactive
from workbench.settlement.regulation import settle_regulation


def settle(day: Day) -> Ledger:
    ledger = Ledger(day)
    none = np.zeros(day.actual_mw.shape)
    settle_energy(day, ledger)
    regulating = settle_regulation(day, ledger)
    reactive, condensed = settle_reactive(day, ledger)
    reserves = Services(none, none, none > 0)  # to come: settle_reserves(day, ledger, condensed)
    services = Services(
        reserves.revenue + reactive.revenue,
        reserves.profit + reactive.profit,
        reserves.committed | reactive.committed | regulating,
    )
    settle_credits(day, ledger, services, following_dispatch(day))
    settle_charges(day, ledger)
    return ledger
