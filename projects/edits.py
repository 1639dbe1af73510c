"""Edits to a case. Each knows its inverse, so each can be undone."""

from dataclasses import dataclass, replace
from typing import Any

from workbench.case import Case, CaseError, Row


@dataclass(frozen=True)
class Splice:
    """Replaces the rows `removed`, which start at `index`, with `inserted`. A cell edit replaces one row."""

    table: str
    index: int
    removed: tuple[Row, ...] = ()
    inserted: tuple[Row, ...] = ()

    def inverse(self) -> "Splice":
        return Splice(self.table, self.index, self.inserted, self.removed)

    def applied_to(self, case: Case) -> Case:
        rows, end = case.rows(self.table), self.index + len(self.removed)
        if not 0 <= self.index <= len(rows) or rows[self.index : end] != list(self.removed):
            raise CaseError(f"{self.table}, row {self.index + 1}: the table has changed since this edit was made.")
        tables = case.tables | {self.table: [*rows[: self.index], *self.inserted, *rows[end:]]}
        return replace(case, tables={name: rows for name, rows in tables.items() if rows})


@dataclass(frozen=True)
class SettingChange:
    """Changes a setting or a rule parameter. None is blank."""

    name: str
    old: Any
    new: Any

    def inverse(self) -> "SettingChange":
        return SettingChange(self.name, self.new, self.old)

    def applied_to(self, case: Case) -> Case:
        settings = case.settings | {self.name: self.new}
        return replace(case, settings={name: value for name, value in settings.items() if value is not None})


Edit = Splice | SettingChange
