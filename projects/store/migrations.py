"""Brings a project of an older format up to date, after keeping a copy of it as it was."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from projects.replacing import replacing
from projects.store.database import ProjectError, ProjectFile, check_not_newer, explained, transaction
from workbench.case import FORMAT

if TYPE_CHECKING:
    from sqlite_utils import Database

# MIGRATIONS[n] turns format n into n + 1. It runs inside a transaction, which it must not commit.
MIGRATIONS: dict[int, Callable[[Database], object]] = {}


def is_current(db: Database, path: Path) -> bool:
    """Refuses a format that cannot be made current."""
    version = _format_of(db)
    check_not_newer(path, version)
    if not all(step in MIGRATIONS for step in range(version, FORMAT)):
        raise ProjectError(f"{path.name} has format {version}, which this program cannot read. It may be damaged.")
    return version == FORMAT


def migrate(file: ProjectFile) -> None:
    """Takes every step, or none."""
    with file.writing() as db:
        if is_current(db, file.path):  # another window was first
            return
        version = _format_of(db)
        backup = _back_up(file.path, version)
        for step in range(version, FORMAT):
            MIGRATIONS[step](db)
        db.execute(f"PRAGMA user_version = {FORMAT}")
        db.execute("UPDATE project SET revision = revision + 1")
        notice = f"The project was updated from format {version}. It is kept as it was in {backup.name}."
        db.execute("INSERT INTO notices (text) VALUES (?)", [notice])


def _format_of(db: Database) -> int:
    return db.execute("PRAGMA user_version").fetchone()[0]


def _back_up(path: Path, version: int) -> Path:
    """Never over an earlier backup."""
    names = (f"{path.stem}.format-{version}{f' ({n})' if n > 1 else ''}{path.suffix}" for n in count(1))
    backup = next(path.with_name(name) for name in names if not path.with_name(name).exists())
    with (
        explained(backup, "saved"),
        replacing(backup) as draft,
        transaction(path, "DEFERRED") as source,
        closing(sqlite3.connect(draft)) as target,
    ):
        source.conn.backup(target)
    return backup
