"""What clearing a case gives: tables of prices, schedules and amounts, and notices."""

from workbench.results.definitions import RESULT_TABLES
from workbench.results.results import Notice, Results
from workbench.results.table import ResultTable

__all__ = ["RESULT_TABLES", "Notice", "ResultTable", "Results"]
