import sys
from types import SimpleNamespace

import pytest

from ui.cli import display

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a display.")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)


def failing(error):
    def fail(name):
        raise error

    return fail


@linux_only
def test_no_display(command):
    run = command()
    assert (run.status, run.out) == (1, "")
    assert "no display" in run.err and "lmp-workbench solve" in run.err


@linux_only
def test_a_display_that_has_gone(monkeypatch, tmp_path):
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    assert "does not answer" in display.display_problem()


@linux_only
def test_a_library_that_the_plugin_lacks(monkeypatch):
    monkeypatch.setenv("DISPLAY", "never used")
    monkeypatch.setattr("ctypes.CDLL", failing(OSError("libxcb-cursor.so.0: cannot open shared object file")))
    problem = display.display_problem()
    assert "libxcb-cursor.so.0" in problem and "sudo apt install" in problem and "libxcb-cursor0" in problem


def test_a_library_that_qt_lacks(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(display, "import_module", failing(ImportError("libEGL.so.1: cannot open shared object file")))
    assert "libegl1" in display.display_problem()


@pytest.mark.parametrize(
    ("arguments", "path"), [([], None), (["five-bus"], "five-bus"), (["open", "hot-day"], "hot-day")]
)
def test_the_window_is_given_the_project(command, monkeypatch, arguments, path):
    opened = []
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setitem(sys.modules, "ui.app", SimpleNamespace(run=lambda path: opened.append(path) or 0))
    assert command(*arguments).status == 0
    assert opened == [path]
