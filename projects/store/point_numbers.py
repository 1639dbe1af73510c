"""Release 1.0.0 numbered an offer's points by row, where later ones go by MW.

A project says which it follows. One of that release is renumbered as it is read, and in its file only with the first
edit, so that opening it changes nothing on disk and works if it is read-only.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from projects.edits import Splice
from projects.store import case_tables
from workbench.case import Case
from workbench.case.references import following_points

if TYPE_CHECKING:
    from sqlite_utils import Database

_MARK = "points_by_mw"  # a column of `project`


def mark(db: Database) -> None:
    db.execute(f"ALTER TABLE project ADD COLUMN {_MARK} INTEGER DEFAULT 1")


def renumbered(db: Database, stored: Case) -> Case:
    """The file's case, with the names that mean now what its own meant when they were written."""
    return stored if _is_marked(db) else following_points(stored, stored.rows("offer_points"), was_by_row=True)


def renumber_file(db: Database) -> None:
    if _is_marked(db):
        return
    stored = case_tables.read_case(db)
    for table, rows in renumbered(db, stored).tables.items():
        if rows != stored.rows(table):
            case_tables.write_edit(db, Splice(table, 0, tuple(stored.rows(table)), tuple(rows)), stored)
    mark(db)


def _is_marked(db: Database) -> bool:
    return _MARK in db.table("project").columns_dict
