"""The operating reserve credits of 3.2.3."""

from solver.arrays import Bools
from workbench.settlement.credits.balancing import settle_balancing
from workbench.settlement.credits.costs import Costs
from workbench.settlement.credits.day_ahead import settle_day_ahead
from workbench.settlement.credits.opportunity import settle_opportunity
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services


def settle_credits(day: Day, ledger: Ledger, services: Services, regulating: Bools) -> None:
    costs = Costs(day, ledger)
    day_ahead_credit = settle_day_ahead(day, ledger, costs, services)
    if day.real_time_outcome:
        settle_balancing(day, ledger, costs, day.total(day_ahead_credit, services.profit))
    settle_opportunity(day, ledger, services.committed | regulating)
