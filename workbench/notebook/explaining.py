"""From a caller's arguments, some of them left out, to a question about a price."""

from numbers import Integral
from typing import Any

from workbench import Progress
from workbench.case import Case, CaseError, validate
from workbench.case.case import RTO
from workbench.case.clock import markets_of
from workbench.studies.explain.entry import explain_price, kept_results
from workbench.studies.explain.explanation import Explanation, Question
from workbench.studies.extremes import dearest_bus


def price_explained(
    case: Case,
    bus: str | None,
    product: str,
    zone: str | None,
    market: str,
    interval: int,
    run: str,
    progress: Progress | None,
) -> Explanation:
    if bus is not None and (product or zone):
        raise CaseError("Give a bus for an LMP, or a product and a zone for a reserve price, but not both.")
    if zone and not product:
        raise CaseError("A zone needs a product: synchronized, non_synchronized, secondary or regulation.")
    case, interval = validate(case), whole_interval(interval)
    market = market or markets_of(case)[-1]
    if product:
        place = zone or RTO
    else:
        place = dearest_bus(case, kept_results(case, progress), market, interval, run) if bus is None else bus
    return explain_price(case, Question(market, interval, str(place), product, run), progress)


def whole_interval(interval: Any) -> int:
    """A row of a DataFrame gives a numpy integer, or a float."""
    is_whole = isinstance(interval, Integral) or (isinstance(interval, float) and interval.is_integer())
    if not is_whole or isinstance(interval, bool):
        raise CaseError(f"The interval must be a whole number, counted from 1, and {interval!r} is not.")
    return int(interval)
