"""Real kills, full disks, read-only folders and second windows, each in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from projects.edits import SettingChange
from projects.examples import EXAMPLES
from projects.store import Project
from tests.projects.test_store import sql
from workbench.results import Results

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "tests.projects.mishaps"]
posix = pytest.mark.skipif(os.name != "posix", reason="Needs POSIX limits and permissions.")


@pytest.fixture
def project():
    """With an edit, results and a copy already saved. Unlike pytest's own folders, another user can reach it."""
    with TemporaryDirectory() as folder:
        project = Project.create(Path(folder) / "study.lmpw", EXAMPLES["fast-start"].case())
        project.apply([SettingChange("load_mw", None, 480)])
        project.save_results("", project.case, Results("optimal", [], {}))
        project.save_copy(Path(folder) / "copy.lmpw")
        yield project


def suffer(project, mishap, action):
    ended = subprocess.run(
        [*COMMAND, mishap, action, project.path], cwd=ROOT, capture_output=True, text=True, timeout=60
    )
    assert not ended.stderr
    assert (ended.returncode != 0) == mishap.startswith("kill")
    return ended.stdout


def files_beside(project):
    return {path.name: path.read_bytes() for path in project.path.parent.iterdir()}


def assert_nothing_lost(project):
    for path in (project.path, project.path.with_name("copy.lmpw")):
        again = Project.open(path)
        assert again.case == project.case
        assert again.load_results("", again.case).status == "optimal"
        assert sql(path, "PRAGMA integrity_check") == [("ok",)]
        again.apply([SettingChange("load_mw", 480, 490)])


@pytest.mark.parametrize(
    ("mishap", "action"),
    [
        ("kill_at:COMMIT", "edit"),
        ("kill_at:COMMIT", "import_over"),
        ("kill_at_rename", "import_over"),
        ("kill_at:COMMIT", "save_copy"),
        ("kill_at_rename", "save_copy"),
        ('kill_at:INSERT OR REPLACE INTO "result_notices"', "save_results"),
    ],
)
def test_a_kill_loses_nothing(project, mishap, action):
    before = files_beside(project)
    suffer(project, mishap, action)
    assert files_beside(project) != before, "the kill came before any writing"
    assert_nothing_lost(project)


def test_a_kill_while_replacing_a_file_that_a_kill_left_half_written(project):
    copy = Project.open(project.path.with_name("copy.lmpw"))
    suffer(copy, "kill_at:COMMIT", "edit")
    suffer(project, "kill_at_rename", "save_copy")
    assert_nothing_lost(project)


@posix
@pytest.mark.parametrize(
    ("action", "room"), [("edit", 1.1), ("import_over", 1), ("save_copy", 0.1), ("save_results", 1.1)]
)
def test_a_full_disk_loses_nothing(project, action, room):
    size = int(room * project.path.stat().st_size)
    assert "the disk is full" in suffer(project, f"fill_disk:{size}", action)
    assert_nothing_lost(project)
    assert set(files_beside(project)) == {"study.lmpw", "copy.lmpw"}


@posix
@pytest.mark.parametrize(("action", "cause"), [("edit", "read-only"), ("save_copy", "Permission denied")])
def test_a_read_only_folder_can_be_read_and_is_left_alone(project, action, cause):
    before = files_beside(project)
    project.path.chmod(0o666)
    project.path.parent.chmod(0o555)
    try:
        assert cause in suffer(project, "drop_root", action)
    finally:
        project.path.parent.chmod(0o755)
    assert files_beside(project) == before


def test_two_windows_editing_at_once_keep_every_edit(project):
    options = {"cwd": ROOT, "stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [*COMMAND, "", "add_loads", project.path]
    with subprocess.Popen(command, **options) as first, subprocess.Popen(command, **options) as second:
        assert [window.stdout.readline() for window in (first, second)] == ["ready\n"] * 2
        for window in (first, second):
            window.stdin.close()
        assert [window.stdout.read() for window in (first, second)] == ["", ""]
    assert len(set(Project.open(project.path).case.column("loads", "name"))) == 1 + 2 * 15
