"""Changes to a case, given as KEY and value: the currency of `--set`, scenarios and sweeps."""

from workbench.case.changes.applying import apply_changes, apply_scenario, scenario_changes
from workbench.case.changes.keys import column_of, is_bulk, rows_reached, split_key
from workbench.case.changes.scaling import factor_of, scale_cells

__all__ = [
    "apply_changes",
    "apply_scenario",
    "column_of",
    "factor_of",
    "is_bulk",
    "rows_reached",
    "scale_cells",
    "scenario_changes",
    "split_key",
]
