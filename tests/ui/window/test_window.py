import json
import os
import signal
import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QFileDialog, QLabel, QLineEdit, QMessageBox

from projects.store import Project
from tests.ui import jobs
from tests.ui.driving import CTRL, click, click_item, drop, grid_of, lmp, press, story, type_in
from ui import theme
from ui.session import solving
from ui.session.preferences import recent_projects
from ui.window.study_dialog import StudyDialog
from workbench import clear


def texts(page):
    return [label.text() for label in page.findChildren(QLabel) if label.isVisible()]


def test_open_edit_read_the_price_undo_and_reopen(launch, monkeypatch):
    window = launch()
    click(window.show_page("Start").cards["fast-start"])
    assert (lmp(window, "dispatch"), lmp(window)) == (35, 50 + 500 / 100 + 1000 / 100)

    type_in(window.show_page("Inputs").show_table("offer_points").view, 2, "price", "60")
    assert any("$75.00" in text for text in texts(window.show_page("Prices")))
    press(Qt.Key.Key_Z, CTRL)
    assert lmp(window) == 65
    press(Qt.Key.Key_Y, CTRL)
    window.close()

    monkeypatch.setattr(solving, "clear_and_keep", jobs.broken)  # so the results can only come from the file
    window = launch()
    click_item(window.show_page("Start").recent, 0)
    assert (lmp(window), window.session.stale) == (75, False)


def test_a_large_case_waits_for_run_and_is_marked_stale(window, monkeypatch):
    monkeypatch.setattr("ui.session.sizes.SMALL_ROWS", 0)
    window.session.open(story())
    assert window.pages.next_step.heading.text() == "No results yet"
    click(window.pages.next_step.button)
    type_in(grid_of(window, "loads"), 0, "mw", "450")
    assert window.status.stale.isVisible()
    assert lmp(window) == 65
    press(Qt.Key.Key_Z, CTRL)
    assert not window.status.stale.isVisible()
    press(Qt.Key.Key_Y, CTRL)
    press(Qt.Key.Key_F5)
    assert (lmp(window), window.status.stale.isVisible()) == (35, False)


def test_cancel_and_a_killed_solver_leave_the_window_working(launch, qtbot, monkeypatch):
    monkeypatch.setattr(solving, "clear_and_keep", jobs.endless)
    window = launch(in_line=False)
    session = window.session
    session.open(story())
    qtbot.waitUntil(window.top_bar.cancel.isEnabled)
    click(window.top_bar.cancel)
    assert (session.worker.busy, window.status.message.text()) == (False, "Cancelled.")

    click(window.top_bar.run)
    os.kill(session.worker.pid, signal.SIGTERM)
    qtbot.waitUntil(lambda: "stopped unexpectedly" in window.pages.next_step.advice.text(), timeout=60_000)

    monkeypatch.setattr(solving, "clear_and_keep", clear)
    click(window.top_bar.run)
    qtbot.waitUntil(lambda: session.results is not None, timeout=120_000)
    assert lmp(window) == 65
    window.close()
    assert session.worker.pid is None


def test_the_top_bar_changes_the_pricing_method_and_the_interval(window):
    window.session.open(story([450, 530]))
    window.top_bar.interval.setFocus()
    press(Qt.Key.Key_Up)
    assert window.session.interval == 2
    window.top_bar.pricing.setFocus()
    press(Qt.Key.Key_Down)
    assert window.session.solved_case.setting("pricing") == "dispatch"
    window.session.undo_stack.undo()
    assert window.top_bar.pricing.currentData() == "fast_start"


def test_an_untitled_project_is_kept_only_if_edited(window):
    session = window.session
    session.open("fast-start")
    untouched = session.project.path
    session.open("five-bus")
    edited = session.project.path
    session.change({"load_mw": 700}, "Load")
    assert recent_projects() == [edited]  # already, in case of a crash
    assert Project.open(edited).case.setting("load_mw") == 700
    window.close()
    assert (untouched.exists(), edited.exists()) == (False, True)


def test_an_untitled_project_can_be_discarded_from_start(window, monkeypatch):
    window.session.open(story())
    window.session.change({"load_mw": 70}, "Load")
    path, recent = window.session.project.path, window.show_page("Start").recent
    monkeypatch.setattr(QMessageBox, "exec", lambda *_: QMessageBox.StandardButton.Yes)
    recent.setFocus()
    recent.setCurrentItem(recent.topLevelItem(0))
    press(Qt.Key.Key_Delete)
    assert (path.exists(), window.session.project, recent.topLevelItemCount()) == (False, None, 0)


def test_save_as_moves_an_untitled_project_and_keeps_undo(window, tmp_path, monkeypatch):
    session = window.session
    window.menus.actions["New"].trigger()
    session.change({"load_mw": 70}, "Load")
    untitled, saved = session.project.path, tmp_path.resolve() / "study.lmpw"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "study"), ""))
    press(Qt.Key.Key_S, CTRL)
    assert (untitled.exists(), recent_projects()) == (False, [saved])
    assert window.windowTitle().startswith("study")
    session.undo_stack.undo()
    assert Project.open(saved).case.setting("load_mw") is None


def test_a_dropped_file_opens_and_a_bad_one_leaves_the_project_open(window, tmp_path):
    (tmp_path / "good.json").write_text(json.dumps(story().to_dict()))
    (tmp_path / "bad.json").write_text("{")
    drop(window, tmp_path / "good.json")
    drop(window, tmp_path / "bad.json")
    assert "bad.json could not be opened" in window.findChild(QMessageBox).text()
    assert (Path(window.session.project.path).stem, lmp(window)) == ("good", 65)


def test_a_second_window_does_not_overwrite_the_first(launch, qtbot, tmp_path):
    Project.create(tmp_path / "shared.lmpw", story())
    first, second = launch().session, launch().session
    for session in (first, second):
        session.open(tmp_path / "shared.lmpw")
    first.change({"load_mw": 450}, "Load")
    assert not second.change({"load_mw": 300}, "Load")
    qtbot.waitUntil(lambda: second.base_case.setting("load_mw") == 450)


def test_pages_say_what_to_do_without_a_project(window):
    window.show_page("Inputs")
    assert window.pages.next_step.heading.text() == "No project is open"
    click(window.pages.next_step.button)
    assert window.pages.currentWidget() is window.pages.page("Start")


def test_the_theme_is_remembered(launch):
    launch().menus.actions["Dark"].trigger()
    window = launch()
    assert window.menus.actions["Dark"].isChecked()
    assert theme.colors() is theme.DARK


def test_a_second_case_that_opens_with_problems_shows_its_table(qtbot, window):
    window.session.open(story())
    page = window.show_page("Inputs")
    window.show_page("Prices")
    window.session.open(story(load="many"))
    qtbot.waitUntil(lambda: page.isVisible() and "Units" in texts(page))


def test_ctrl_e_exports_while_a_text_field_has_the_keyboard(window):
    class GreedyField(QLineEdit):
        """Claims the key, as every field does under X11."""

        def event(self, event):
            if event.type() == QEvent.Type.ShortcutOverride:
                event.accept()
                return True
            return super().event(event)

    window.session.open(story())
    field = GreedyField(window)
    field.show()
    field.setFocus()
    press(Qt.Key.Key_E, CTRL)
    assert window.findChild(StudyDialog).isVisible()


def test_the_pages_leave_the_optimizers_to_the_solving_process():
    """Importing CVXPY would freeze the window for most of a second."""
    pages = "[*map(pkgutil.resolve_name, ui.pages.PAGES.values())]"
    code = f"import sys, pkgutil, ui.app, ui.pages; {pages}; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "ui.pages.offers" in imported and not {"cvxpy", "highspy"} & set(imported)
