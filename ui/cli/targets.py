"""What a command may not write over."""

import os
from collections.abc import Iterable
from pathlib import Path

from projects.grids import SETTINGS
from projects.paths import typed_path
from workbench.case import TABLES, CaseError


def check_free(targets: Iterable[Path], force: bool) -> None:
    if not force and (taken := [str(target) for target in targets if os.path.lexists(target)]):
        raise CaseError(f"Already there: {', '.join(taken)}. Choose another name, or add --force to replace.")


def check_not_the_case(source: str, target: Path) -> None:
    case = typed_path(source)
    if not (os.path.exists(case) and os.path.exists(target)):
        return
    if case.name.lower() == f"{SETTINGS}.csv":  # it stands for its folder
        case = case.parent
    if target.samefile(case):
        raise CaseError(f"{target} is the case itself. Choose another name.")
    if target.suffix.lower() == ".csv" and target.resolve().parent.samefile(case):
        raise CaseError(f"{target} is part of the case. Choose another name.")
    if case.name.lower() in (f"{table}.csv" for table in TABLES) and target.samefile(case.parent):
        raise CaseError(f"An export to {target} would replace {case.name}, the case itself. Choose another folder.")
