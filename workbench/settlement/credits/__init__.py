"""The operating reserve credits of 3.2.3."""

from dataclasses import replace

from workbench.settlement.conduct import conduct_of
from workbench.settlement.credits.make_whole import settle_make_whole
from workbench.settlement.credits.opportunity import settle_opportunity
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services


def settle_credits(day: Day, ledger: Ledger, services: Services) -> None:
    conduct = conduct_of(day)
    lost = settle_opportunity(day, ledger, conduct, services.committed)
    settle_make_whole(day, ledger, conduct, replace(services, opportunity=day.total(services.opportunity, lost)))
