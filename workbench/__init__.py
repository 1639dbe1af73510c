"""Clear, price and settle an electricity market by PJM's rules."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from workbench.case import Case, CaseError

if TYPE_CHECKING:
    from workbench.results import Results

__version__ = "1.1.0"
__all__ = ["Case", "CaseError", "NoSolutionError", "clear"]

Progress = Callable[[float, str], None]


class NoSolutionError(RuntimeError):
    """The solver found no schedule within the time limit, or failed."""


def clear(case: Case, progress: Progress | None = None) -> Results:
    """Clear a case. `progress` is told the share of the work done, and what is being done.

    Raises `CaseError` for bad input, and `NoSolutionError` if no schedule is found.
    """
    from workbench.case import validate

    case = validate(case)
    # The solver takes a second or two to import: bad input is refused before that.
    from workbench.market.clearing import clear_markets
    from workbench.results.tabulation import tabulate

    return tabulate(clear_markets(case, progress or (lambda share, step: None)))
