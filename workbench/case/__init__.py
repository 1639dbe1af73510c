"""The case: its tables and settings, their validation, and changes to them. Imports quickly."""

from workbench.case.case import FORMAT, TABLES, Case, Row, rules_of
from workbench.case.changes import apply_changes, apply_scenario
from workbench.case.columns import Column, Kind, Table
from workbench.case.problems import CaseError, Problem
from workbench.case.settings import RULE_PARAMETERS, SETTINGS
from workbench.case.validation import find_problems, validate

__all__ = [
    "FORMAT",
    "RULE_PARAMETERS",
    "SETTINGS",
    "TABLES",
    "Case",
    "CaseError",
    "Column",
    "Kind",
    "Problem",
    "Row",
    "Table",
    "apply_changes",
    "apply_scenario",
    "find_problems",
    "rules_of",
    "validate",
]
