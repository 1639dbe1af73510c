"""What clearing a case gives: tables of prices, schedules and amounts, and notices."""

from workbench.results.results import Notice, Results
from workbench.results.table import ResultTable
from workbench.results.tables import RESULT_TABLES

__all__ = ["RESULT_TABLES", "Notice", "ResultTable", "Results"]
