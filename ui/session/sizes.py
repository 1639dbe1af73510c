"""Which cases are small enough for the window to work on unasked."""

from workbench.case import Case
from workbench.case.clock import interval_count, markets_of

SMALL_ROWS = 2000
SMALL_UNIT_INTERVALS = 1000


def is_quick_to_check(case: Case) -> bool:
    """At once, and not in the background."""
    return sum(map(len, case.tables.values())) <= SMALL_ROWS


def is_quick_to_solve(case: Case) -> bool:
    """After every edit."""
    return is_quick_to_check(case) and _fits(case, len(case.rows("units")))


def is_quick_to_compare(case: Case) -> bool:
    """By clearing it once for each pricing method."""
    return _fits(case, len(case.rows("units")) + len(case.rows("buses")))


def _fits(case: Case, size: int) -> bool:
    return size * sum(interval_count(case, market) for market in markets_of(case)) <= SMALL_UNIT_INTERVALS
