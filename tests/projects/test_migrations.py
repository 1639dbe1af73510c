"""Older formats, from a file of a made-up case that is kept as format 1 wrote it. Never write that file again."""

import shutil
from pathlib import Path

import pytest

from projects import load_case
from projects.store import Project, ProjectError, database, migrations
from tests.projects.test_store import sql

KEPT = Path(__file__).parent / "kept" / "format-1.lmpw"


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copyfile(KEPT, tmp_path / "old.lmpw"))


def pretend(monkeypatch, *statements):
    """A later program, with one more format for each statement."""
    for module in (database, migrations):
        monkeypatch.setattr(module, "FORMAT", 1 + len(statements))
    for version, statement in enumerate(statements, 1):
        monkeypatch.setitem(migrations.MIGRATIONS, version, lambda db, statement=statement: db.execute(statement))


def test_format_1_opens_unchanged(old):
    case = load_case(old)
    assert case.rows("offer_points") == [{"unit": "Coal", "mw": 400, "price": 20}]
    assert case.rows("loads") == [{"name": "City", "mw": 300}]
    assert old.read_bytes() == KEPT.read_bytes()
    assert list(old.parent.iterdir()) == [old]


def test_steps_run_once_and_in_order_after_a_backup(old, monkeypatch):
    earlier = old.with_name("old.format-1.lmpw")
    earlier.write_text("an earlier backup")
    pretend(monkeypatch, "UPDATE loads SET mw = mw + 10", "UPDATE loads SET mw = mw * 2")
    for _ in range(2):
        case = Project.open(old).case
        assert case.column("loads", "mw") == [620]
    assert "old.format-1 (2).lmpw" in case.notices[0]
    assert sql(old, "PRAGMA user_version") == [(3,)]
    assert earlier.read_text() == "an earlier backup"
    monkeypatch.undo()
    assert Project.open(old.with_name("old.format-1 (2).lmpw")).case.column("loads", "mw") == [300]


def test_a_step_that_fails_undoes_those_before_it(old, monkeypatch):
    pretend(monkeypatch, "DROP TABLE loads", "DROP TABLE missing")
    with pytest.raises(ProjectError, match="missing"):
        Project.open(old)
    assert old.read_bytes() == KEPT.read_bytes()


def test_nothing_is_migrated_without_a_backup(old, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    pretend(monkeypatch, "DROP TABLE loads")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(ProjectError, match=r"format-1.*No space"):
        Project.open(old)
    assert old.read_bytes() == KEPT.read_bytes()


@pytest.mark.parametrize("version", [0, -1])
def test_a_format_that_never_was_is_refused(old, version):
    sql(old, f"PRAGMA user_version = {version}")
    with pytest.raises(ProjectError, match="format"):
        Project.open(old)
