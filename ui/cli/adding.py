"""`import --add`: Data Miner's load or LMPs into a project that is already there."""

import sys
from collections.abc import Mapping
from pathlib import Path

from projects.edits import Edit, SettingChange, Splice
from projects.readers.data_miner import add_file
from projects.store import Project
from ui.cli.terminal import printable
from workbench.case import CaseError, apply_changes, find_problems


def add_to_project(source: Path, target: Path, changes: Mapping[str, str]) -> None:
    """One edit, so all of it is saved or none. It may not give a sound project a problem."""
    if not target.is_file():
        raise CaseError(f"There is no project {target} to add to. Without --add, import makes one.")
    project = Project.open(target)
    old = project.case
    new = add_file(apply_changes(old, changes), source)
    if (problems := find_problems(new)) and not find_problems(old):
        raise CaseError(problems)
    tables = [name for name, rows in new.tables.items() if rows != old.rows(name)]
    edits: list[Edit] = [Splice(name, 0, tuple(old.rows(name)), tuple(new.rows(name))) for name in tables]
    settings = ((name, old.settings.get(name), new.settings.get(name)) for name in old.settings | new.settings)
    project.apply(edits + [SettingChange(name, was, now) for name, was, now in settings if was != now])
    for notice in new.notices:
        print(printable(notice), file=sys.stderr)
    print(f"Added to {target} (tables changed: {', '.join(tables) or 'none'}).")
