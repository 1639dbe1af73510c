"""The dividers and the page, as they were left."""

from pathlib import Path

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QSplitter, QWidget

from ui.pages import PAGES
from ui.session.preferences import preferences, recent_projects


def remember_splitters(title: str, page: QWidget) -> None:
    """Puts the page's dividers back, and notes them whenever they are dragged."""
    for number, splitter in enumerate(page.findChildren(QSplitter)):
        _remember_splitter(f"splitters/{title}/{number}", splitter)


def _remember_splitter(key: str, splitter: QSplitter) -> None:
    if isinstance(state := preferences().value(key), QByteArray):
        splitter.restoreState(state)
    splitter.splitterMoved.connect(lambda: preferences().setValue(key, splitter.saveState()))


def remember_page(project: Path, title: str) -> None:
    preferences().setValue("last_page", [str(project), title])


def last_page(project: Path) -> str:
    """Where this project was left, if it was the last in use. A fresh example may reuse a path, but is not recent."""
    stored = preferences().value("last_page") if project in recent_projects() else None
    return next((title for title in PAGES if stored == [str(project), title]), "")
