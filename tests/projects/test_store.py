import math
import random
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from projects import load_case
from projects.edits import SettingChange, Splice
from projects.examples import EXAMPLES
from projects.store import Project, ProjectChangedError, ProjectError
from workbench.case import Case, CaseError


@pytest.fixture
def project(tmp_path):
    return Project.create(tmp_path / "étude #1 100%.lmpw", EXAMPLES["fast-start"].case())


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def cell_edit(case, table, index, **cells):
    row = case.rows(table)[index]
    return Splice(table, index, (row,), (row | cells,))


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_case_comes_back_unchanged(tmp_path, name):
    case = replace(EXAMPLES[name].case(), notices=("Something was left out.",))
    Project.create(tmp_path / "a.lmpw", case)
    assert Project.open(tmp_path / "a.lmpw").case == case
    assert [path.name for path in tmp_path.iterdir()] == ["a.lmpw"]


def test_any_sqlite_browser_can_read_it(project):
    query = "SELECT name, eco_max, typeof(eco_max) FROM units WHERE eco_min < 50"
    assert sql(project.path, query) == [("Gas", 100, "real")]
    assert sql(project.path, "PRAGMA user_version") == [(1,)]


@pytest.mark.parametrize("typed", ["fast", "-5", " -05.0 ", "1e999", "1,200", "nan", "'); DROP TABLE units; --", -5])
def test_bad_cells_are_kept_as_typed(project, typed):
    project.apply([cell_edit(project.case, "units", 0, ramp_rate=typed, type=typed, fast_start=typed)])
    row = Project.open(project.path).case.rows("units")[0]
    assert (row["ramp_rate"], row["fast_start"], row["type"]) == (typed, typed, str(typed))
    with pytest.raises(CaseError, match="ramp_rate"):
        load_case(project.path)


@pytest.mark.parametrize("cell", [math.nan, math.inf, True, [1], "\ud800", 10**400])
def test_a_bad_cell_never_comes_back_good_or_blank(project, cell):
    project.apply([cell_edit(project.case, "units", 0, ramp_rate=cell)])
    with pytest.raises(CaseError, match="ramp_rate"):
        load_case(project.path)


def test_settings_keep_their_kinds(project):
    values = {"title": "007", "losses": True, "load_mw": 0.1 + 0.2, "alerts": ["hot_weather"], "intervals": "-3"}
    project.apply([*(SettingChange(name, None, new) for name, new in values.items()), SettingChange("notes", "", None)])
    assert Project.open(project.path).case.settings == project.case.settings == values


def test_random_edits_are_saved_and_can_be_undone(project):
    chance, original, history = random.Random(1), project.case, []
    for step in range(40):
        rows = project.case.rows("loads")
        index = chance.randint(0, len(rows))
        removed = tuple(rows[index : index + chance.randint(0, 2)])
        inserted = tuple({"name": f"L{step}.{n}", "mw": chance.random()} for n in range(chance.randint(0, 3)))
        history.append(Splice("loads", index, removed, inserted))
        project.apply(history[-1:])
        assert project.case.rows("loads") == [*rows[:index], *inserted, *rows[index + len(removed) :]]
        assert Project.open(project.path).case == project.case
    project.apply([edit.inverse() for edit in reversed(history)])
    assert Project.open(project.path).case == project.case == original


def test_edits_are_saved_together_or_not_at_all(project):
    before = project.case
    with pytest.raises(ProjectError, match="Did you mean 'ramp_rate'"):
        project.apply([SettingChange("load_mw", None, 5), cell_edit(before, "units", 0, ramp_rat=1)])
    assert project.case == Project.open(project.path).case == before


def test_an_edit_of_rows_that_are_gone_is_refused(project):
    with pytest.raises(CaseError, match="has changed"):
        project.apply([Splice("loads", 0, ({"name": "Elsewhere", "mw": 1},), ())])


def test_a_second_window_must_reload(project):
    other = Project.open(project.path)
    project.apply([SettingChange("load_mw", None, 500)])
    with pytest.raises(ProjectChangedError):
        other.apply([SettingChange("losses", None, True)])
    other.reload()
    assert other.case == project.case
    other.apply([SettingChange("losses", None, True)])
    assert Project.open(project.path).case.settings.items() >= {"load_mw": 500, "losses": True}.items()


def test_a_window_notices_that_its_file_was_replaced(project):
    Project.create(project.path, EXAMPLES["five-bus"].case())
    with pytest.raises(ProjectChangedError):
        project.apply([SettingChange("load_mw", None, 500)])


def test_what_an_older_file_lacks_is_blank_and_added_on_first_write(project):
    sql(project.path, "DROP TABLE buses")
    sql(project.path, "ALTER TABLE units DROP COLUMN ramp_rate")
    before = project.path.read_bytes()
    older = Project.open(project.path)
    assert older.load_results("", older.case) is None
    assert older.case == project.case
    assert project.path.read_bytes() == before
    older.apply([cell_edit(older.case, "units", 1, ramp_rate=3), Splice("buses", 0, (), ({"name": "A"},))])
    assert sql(project.path, "SELECT ramp_rate, buses.name FROM units, buses WHERE ramp_rate") == [(3, "A")]


def test_a_table_from_elsewhere_is_not_passed_over_in_silence(project):
    sql(project.path, "CREATE TABLE weather AS SELECT 1 AS wind")
    assert "'weather'" in Project.open(project.path).case.notices[0]


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("PRAGMA user_version = 99", "format 99"),
        ("PRAGMA application_id = 0", "not an LMP Workbench project"),
        ("ALTER TABLE units ADD COLUMN colour DEFAULT 'red'", "'colour'"),
    ],
)
def test_a_file_that_is_not_ours_is_refused_untouched(project, statement, cause):
    sql(project.path, statement)
    before = project.path.read_bytes()
    with pytest.raises(ProjectError, match=cause):
        Project.open(project.path)
    assert project.path.read_bytes() == before


@pytest.mark.parametrize("kept", [0, 50, 5000])
def test_a_damaged_file_is_refused(project, kept):
    project.path.write_bytes(project.path.read_bytes()[:kept])
    with pytest.raises(ProjectError, match=r"damaged|not an LMP"):
        Project.open(project.path)


def test_a_failed_creation_leaves_the_old_file(project):
    before = project.path.read_bytes()
    with pytest.raises(ProjectError, match="'unit'"):
        Project.create(project.path, Case({}, {"unit": [{"name": "A"}]}))
    assert project.path.read_bytes() == before
    assert list(project.path.parent.iterdir()) == [project.path]


def test_a_write_that_was_cut_off_is_undone(project):
    script = (
        "import os, sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.execute('PRAGMA cache_size = 1');"
        "c.executemany('INSERT INTO loads (name) VALUES (?)', [['x' * 999]] * 999); os._exit(1)"
    )
    size = project.path.stat().st_size
    subprocess.run([sys.executable, "-c", script, project.path], check=False)
    assert project.path.stat().st_size > size
    assert Project.open(project.path).case == project.case


def test_a_copy_is_independent_and_survives_the_loss_of_the_original(project, tmp_path):
    project.save_copy(tmp_path / "copy.lmpw")
    Project.open(tmp_path / "copy.lmpw").apply([SettingChange("load_mw", None, 1)])
    assert Project.open(project.path).case == project.case
    with pytest.raises(ProjectError, match="another name"):
        project.save_copy(project.path)
    project.path.unlink()
    with pytest.raises(ProjectError, match="Save a copy"):
        project.apply([SettingChange("load_mw", None, 1)])
    project.save_copy(tmp_path / "copy.lmpw")
    assert Project.open(tmp_path / "copy.lmpw").case == project.case


def test_a_read_only_project_says_so(project, monkeypatch):
    monkeypatch.setattr("os.access", lambda path, mode: False)  # a superuser may write anywhere
    assert project.read_only
    with pytest.raises(ProjectError, match="read-only"):
        project.apply([SettingChange("load_mw", None, 1)])
