"""Adds Data Miner's load or LMPs to the open project."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ui.session import Session
from ui.session.preferences import preferences
from ui.window.files import tell
from workbench.case import CaseError


def add_load_or_lmps(parent: QWidget, session: Session) -> None:
    from projects.readers.data_miner import add_file

    folder = str(preferences().value("folder") or Path.home())
    name, _ = QFileDialog.getOpenFileName(parent, "Add load or LMPs", folder, "Data Miner exports (*.csv *.xlsx)")
    if not name:
        return
    path = Path(name)
    preferences().setValue("folder", str(path.parent))
    try:
        case = add_file(session.base_case, path)
    except CaseError as error:
        tell(parent, f"{path.name} could not be added.", str(error))
        return
    if session.revise(case, f"Add {path.name}"):
        tell(parent, f"{path.name} was added.", "\n".join(case.notices), QMessageBox.Icon.Information)
