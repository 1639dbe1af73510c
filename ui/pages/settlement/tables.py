"""The settlement's result tables, as they show on the page."""

from dataclasses import replace

from ui.widgets.data_table import DataTable
from workbench.results import RESULT_TABLES, ResultTable


def show_rows(view: DataTable, rows: ResultTable, *hidden: str) -> None:
    """Our own names show as words."""
    columns = [column for column in RESULT_TABLES[rows.name].columns if column.name not in hidden]
    view.show_columns(
        [replace(c, kind="choice") if c.name in ("market", "charge") else c for c in columns], rows.columns
    )
