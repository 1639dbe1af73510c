"""What a command may not write over."""

import os
from collections.abc import Iterable
from pathlib import Path

from projects.grids import SETTINGS
from workbench.case import TABLES, CaseError


def check_free(targets: Iterable[Path], force: bool) -> None:
    if not force and (taken := [str(target) for target in targets if os.path.lexists(target)]):
        raise CaseError(f"Already there: {', '.join(taken)}. Choose another name, or add --force to replace.")


def check_not_the_case(source: str, target: Path) -> None:
    case, written = Path(os.path.expanduser(source)), Path(os.path.expanduser(target))
    if not (os.path.exists(case) and os.path.exists(written)):
        return
    if case.name.lower() == f"{SETTINGS}.csv":  # it stands for its folder
        case = case.parent
    if written.samefile(case):
        raise CaseError(f"{target} is the case itself. Choose another name.")
    if written.suffix.lower() == ".csv" and written.resolve().parent.samefile(case):
        raise CaseError(f"{target} is part of the case. Choose another name.")
    if case.name.lower() in (f"{table}.csv" for table in TABLES) and written.samefile(case.parent):
        raise CaseError(f"An export to {target} would replace {case.name}, the case itself. Choose another folder.")
