"""run.py, with its installers replaced by a recorder."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run


@pytest.fixture
def steps(tmp_path, monkeypatch):
    calls = []

    def call(command, **options):
        calls.append(command[2:])
        run.PYTHON.touch()
        return 0

    for name in ("constraints.txt", "pyproject.toml"):
        (tmp_path / name).touch()
    for name, path in {"ROOT": "", "ENVIRONMENT": "venv", "PYTHON": "python", "STAMP": "stamp"}.items():
        monkeypatch.setattr(run, name, tmp_path / path)
    monkeypatch.setattr("subprocess.call", call)
    monkeypatch.setattr("os.execv", lambda program, command: None)
    return calls


def test_it_installs_once_and_again_when_the_pins_change(steps):
    run.main(["solve", "my case.json"])
    assert [step[0] for step in steps[:2]] == ["venv", "pip"]
    assert steps[-1] == ["-m", "ui.cli", "solve", "my case.json"]
    steps.clear()
    run.main([])
    assert steps == [["-m", "ui.cli"]]
    (run.ROOT / "constraints.txt").write_text("numpy==3")
    run.main([])
    assert steps[1][0] == "pip"


def test_testing_adds_the_development_tools(steps):
    for arguments in ([], ["test", "-q"], [], ["test"]):
        run.main(arguments)
    assert [step[-1] for step in steps if step[0] == "pip"] == [".", ".[dev]"]
    assert ["pytest", "-q"] in steps


def test_a_failed_install_says_what_to_do_and_is_tried_again(steps, monkeypatch):
    monkeypatch.setattr("subprocess.call", lambda command, **options: "pip" in command)
    with pytest.raises(SystemExit, match="needs the internet"):
        run.main([])
    assert not run.STAMP.exists()


def test_an_old_python_is_told_so(steps, monkeypatch):
    monkeypatch.setattr(run, "OLDEST_PYTHON", (4, 0))
    with pytest.raises(SystemExit, match=r"needs Python 4\.0 or later"):
        run.main([])
    assert steps == []


def test_every_dependency_is_pinned_within_its_range():
    root = Path(run.__file__).parent
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    pins = dict(line.split("==") for line in (root / "constraints.txt").read_text().splitlines() if line[0] != "#")
    for needed in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        assert pins[canonicalize_name(needed.name)] in needed.specifier
