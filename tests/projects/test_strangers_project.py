"""A project is only data, whoever made it and whatever has happened to it."""

import random
import re
from pathlib import Path

import pytest

from projects.edits import SettingChange
from projects.examples import EXAMPLES
from projects.store import Project, ProjectError
from tests.projects.test_store import sql
from workbench.case import CaseError

ROOT = Path(__file__).parents[2]


@pytest.fixture
def project(tmp_path):
    return Project.create(tmp_path / "a.lmpw", EXAMPLES["fast-start"].case())


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("CREATE TRIGGER t AFTER UPDATE ON project BEGIN DELETE FROM loads; END", "triggers"),
        ("CREATE VIEW results AS SELECT 1 AS id", "views"),
        ("CREATE VIRTUAL TABLE words USING fts5(word)", "virtual tables"),
        ("ALTER TABLE loads ADD COLUMN twice /* ' */ AS (mw * 2) /* ' */", "generated columns"),
        ("ALTER TABLE loads ADD COLUMN odd CHECK (length(name) > 0)", "constraints"),
        ("CREATE TABLE results (id DEFAULT (random()))", "constraints"),
        ("CREATE UNIQUE INDEX i ON loads (mw)", "constraints"),
        ("CREATE INDEX i ON loads (length(name))", "expressions"),
        ("CREATE INDEX i ON loads (name) WHERE mw > 0", "expressions"),
    ],
)
def test_what_sqlite_would_run_is_refused_even_in_a_file_already_open(project, statement, cause):
    sql(project.path, statement)
    before = project.path.read_bytes()
    with pytest.raises(ProjectError, match=cause):
        Project.open(project.path)
    with pytest.raises(ProjectError, match=cause):
        project.apply([SettingChange("load_mw", None, 1)])
    assert project.path.read_bytes() == before


def test_a_plain_index_and_an_oddly_named_table_are_only_data(project):
    sql(project.path, "CREATE INDEX by_name ON loads (name DESC)")
    sql(project.path, 'CREATE TABLE "a]""; CHECK (x) AS --" AS SELECT 1 AS wind')
    case = Project.open(project.path).case
    assert case.tables == project.case.tables
    assert "CHECK (x)" in case.notices[0]


def test_damage_away_from_the_case_is_refused_untouched(project):
    sql(project.path, "CREATE TABLE result_lmps AS SELECT 1 AS lmp")
    damaged = project.path.read_bytes()[:-4096] + b"\xff" * 4096
    project.path.write_bytes(damaged)
    with pytest.raises(ProjectError, match="damaged"):
        Project.open(project.path)
    assert project.path.read_bytes() == damaged


def test_a_mangled_file_is_read_or_refused_and_never_changed(project):
    chance, whole, refused = random.Random(7), project.path.read_bytes(), 0
    used = [place for place, byte in enumerate(whole) if byte]
    for _ in range(100):
        mangled = bytearray(whole)
        for place in chance.sample(used, 2):
            mangled[place] = chance.randrange(256)
        project.path.write_bytes(mangled)
        try:
            Project.open(project.path)
        except CaseError:
            refused += 1
        assert project.path.read_bytes() == mangled
    assert refused


def test_nothing_that_reads_a_case_can_run_code_or_reach_the_network():
    risky = re.compile(r"(?<![\w.])(eval|exec)\(|^\s*(import|from) (pickle|marshal|shelve|socket|urllib|http)\b", re.M)
    sources = [path for layer in ("projects", "workbench", "solver") for path in (ROOT / layer).rglob("*.py")]
    assert [path.name for path in sources if risky.search(path.read_text(encoding="utf-8"))] == []
