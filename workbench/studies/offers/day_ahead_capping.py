"""Traces a unit that is on its cost schedule back to the day-ahead test that put it there."""

from dataclasses import replace

from workbench.case.clock import MINUTES
from workbench.rules.pivotal_suppliers import is_regulation_test
from workbench.studies.offers.unit_offer import UnitOffer


def when_capped_day_ahead(offer: UnitOffer) -> UnitOffer | None:
    """The same unit in the nearest day-ahead hour whose test its supplier failed. None if it was not capped so."""
    choices = offer.results["schedule_choices"].where(market="day_ahead", unit=offer.unit, schedule="cost")
    if not len(choices) or offer.dispatched["offer_schedule"] != "cost":
        return None
    failed = offer.results["pivotal_suppliers"].where(market="day_ahead", participant=offer.supplier, passed=False)
    hours = [row["interval"] for row in failed.rows() if not is_regulation_test(row["constraint"])]
    if not hours:
        return None
    now = (offer.interval - 1) * MINUTES[offer.market] // 60 + 1
    return replace(offer, market="day_ahead", interval=min(hours, key=lambda hour: abs(hour - now)))
