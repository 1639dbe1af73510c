"""New, Open, Import and Save As, with their dialogs."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from projects.store import Project
from ui.session import Session
from ui.session.document import Document
from ui.session.preferences import SUFFIX, forget_project, is_untitled, preferences
from workbench.case import Case, CaseError

APPLICATION = "LMP Workbench"
PROJECTS = f"Projects (*{SUFFIX})"
CASES = "Cases, workbooks and MATPOWER networks (*.json *.xlsx *.m);;A folder of CSV (settings.csv);;All files (*)"
LINES_SHOWN = 8
FRAME_S = 0.05

# A new project solves at once, so there is something to change rather than a list of what is missing.
_NEW_CASE = Case(
    tables={
        "units": [{"name": "Unit 1", "commitment": "committed", "eco_max": 100.0}],
        "offer_points": [{"unit": "Unit 1", "mw": 100.0, "price": 30.0}],
        "loads": [{"name": "Load", "mw": 50.0}],
    }
)


def tell(parent: QWidget, heading: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    lines = text.splitlines()
    box = QMessageBox(icon, APPLICATION, "\n".join([heading, "", *lines[:LINES_SHOWN]]), parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    if len(lines) > LINES_SHOWN:
        box.setDetailedText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _attempt(parent: QWidget, failure: str, action: Callable[[], None]) -> bool:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        action()
    except CaseError as error:
        tell(parent, failure, str(error))
        return False
    finally:
        QApplication.restoreOverrideCursor()
    return True


def open_source(parent: QWidget, session: Session, source: str | Path) -> None:
    name = Path(source).name
    _attempt(parent, f"{name} could not be opened.", lambda: session.adopt(_read(session, source, name)))


def _read(session: Session, source: str | Path, name: str) -> tuple[Project, bool]:
    """A large network takes seconds. Meanwhile the window goes on painting, and holds back clicks and keys."""
    session.announced.emit(f"Opening {name}…", "muted")
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(Document.prepare, source)
        while wait([reading], FRAME_S).not_done:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    session.announced.emit("", "muted")
    return reading.result()


def new_project(parent: QWidget, session: Session) -> None:
    if _attempt(parent, "A new project could not be made.", lambda: session.open(_NEW_CASE)):
        session.page_requested.emit("Inputs")


def _last_folder() -> Path:
    return Path(str(preferences().value("folder") or Path.home()))


def _ask_for_file(parent: QWidget, session: Session, caption: str, kinds: str) -> None:
    name, _ = QFileDialog.getOpenFileName(parent, caption, str(_last_folder()), kinds)
    if name:
        preferences().setValue("folder", str(Path(name).parent))
        open_source(parent, session, Path(name))


def open_project(parent: QWidget, session: Session) -> None:
    _ask_for_file(parent, session, "Open a project", f"{PROJECTS};;{CASES}")


def import_case(parent: QWidget, session: Session) -> None:
    _ask_for_file(parent, session, "Import a case", CASES)


def forget(parent: QWidget, session: Session, path: Path) -> None:
    if is_untitled(path):
        question = f"{path.stem} has not been saved anywhere else. Delete it?"
        buttons = QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel
        if QMessageBox.question(parent, APPLICATION, question, buttons) != QMessageBox.StandardButton.Yes:
            return
        if session.project and session.project.path == path:
            session.close_project()
    try:
        forget_project(path)
    except OSError as error:
        tell(parent, f"{path.name} could not be deleted.", str(error.strerror))


def save(parent: QWidget, session: Session) -> None:
    if session.project and (session.project.read_only or is_untitled(Path(session.project.path))):
        save_as(parent, session)
    else:
        session.announced.emit("Saved. Every edit goes into the file as you make it.", "muted")


def save_as(parent: QWidget, session: Session) -> None:
    if not session.project:
        return
    suggested = _last_folder() / Path(session.project.path).name
    name, _ = QFileDialog.getSaveFileName(parent, "Save the project as", str(suggested), PROJECTS)
    if not name:
        return
    path = Path(name if name.lower().endswith(SUFFIX) else name + SUFFIX)
    if path != Path(name) and path.exists():  # the dialog asked about replacing a different name
        tell(parent, f"{path.name} already exists.", "To replace it, choose it by its full name.")
    elif _attempt(parent, f"{path.name} could not be saved.", lambda: session.save_as(path)):
        preferences().setValue("folder", str(path.parent))
