import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from tests.projects.test_saved_results import saved_by_first_release
from tests.projects.test_store import sql
from tests.ui.driving import lmp, press
from ui.pages import PAGES
from ui.window.exports import Exports


@pytest.fixture
def old(window, tmp_path):
    """With a price that no run gives, to tell the saved results from fresh ones."""
    path = saved_by_first_release(tmp_path)
    sql(path, "UPDATE result_lmps SET lmp = 999")
    window.session.open(path)
    return path


def test_they_open_marked_and_a_run_replaces_them(window, old):
    for title in PAGES:
        window.show_page(title)
    assert lmp(window) == 999
    assert window.status.stale.isVisible()
    assert "out of date: they are from version 1.0.0" in window.status.stale.text()
    press(Qt.Key.Key_F5)
    assert (lmp(window), window.status.stale.isVisible()) == (65, False)
    window.session.close_project()
    window.session.open(old)
    assert (lmp(window), window.status.stale.isVisible()) == (65, False)
    window.session.choose_scenario("Light load")
    assert (lmp(window), window.status.stale.isVisible()) == (999, True)


def test_exports_studies_and_comparisons_do_not_use_them(window, old, tmp_path, monkeypatch):
    assert window.session.own_results is None
    assert window.show_page("Scenarios").comparison.status("") == "Not run"
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "out"))
    Exports(window, window.session).csv_folder()
    rows = csv.DictReader((tmp_path / "out" / "results" / "lmps.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [float(row["lmp"]) for row in rows] == [35, 65]
