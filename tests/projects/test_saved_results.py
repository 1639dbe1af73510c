from concurrent.futures import ThreadPoolExecutor

import pytest

from projects.edits import SettingChange, Splice
from projects.examples import EXAMPLES
from projects.store import Project, saved_results
from tests.projects.test_store import sql
from workbench.case import apply_changes, validate
from workbench.results import Notice, Results, ResultTable


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setattr(saved_results, "BATCH_ROWS", 4)
    return Project.create(tmp_path / "a.lmpw", EXAMPLES["fast-start"].case())


def results(price=35.0):
    key = {"market": "real_time", "run": "pricing"}
    rows = {
        "lmps": [key | {"interval": 1, "bus": f"0{bus}", "lmp": price if bus else None} for bus in range(12)],
        "schedules": [key | {"interval": 1, "unit": "CT", "mw": 1 / 3, "marginal": True}],
    }
    tables = {name: ResultTable.from_rows(name, table) for name, table in rows.items()}
    return Results("time_limit", [Notice("Short.", "loads", "City", "real_time", 1)], tables)


def test_results_come_back_as_saved_and_go_with_a_copy(project, tmp_path):
    project.save_results("", validate(project.case), results())
    project.save_copy(tmp_path / "copy.lmpw")
    for path in (project.path, tmp_path / "copy.lmpw"):
        loaded = Project.open(path).load_results("", project.case)
        assert loaded.to_dict() == results().to_dict()
        assert loaded.notices == results().notices
    assert sql(project.path, "SELECT count(*), sum(lmp) FROM result_lmps") == [(12, 11 * 35)]


def test_results_belong_to_one_case_and_scenario(project):
    project.save_results("", project.case, results())
    assert project.load_results("Light load", project.case) is None
    assert project.load_results("", apply_changes(project.case, {"loads.City.mw": 531})) is None
    project.apply([Splice("scenarios", 0, (), ({"name": "New"},))])
    assert project.load_results("", project.case) is not None


def test_saving_again_replaces_and_drops_deleted_scenarios(project):
    for scenario in ("Light load", "Deleted", "", ""):
        project.save_results(scenario, project.case, results())
    assert sql(project.path, "SELECT scenario FROM results") == [("Light load",), ("",)]
    assert sql(project.path, "SELECT count(*) FROM result_lmps") == [(24,)]


def test_an_interrupted_save_leaves_the_earlier_results(project, monkeypatch):
    project.save_results("", project.case, results(35))
    monkeypatch.setattr(saved_results, "_fingerprint", lambda case: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        project.save_results("", project.case, results(99))
    monkeypatch.undo()
    assert project.load_results("", project.case)["lmps"]["lmp"][1] == 35


def test_saves_in_other_threads_do_not_disturb_edits_or_each_other(project):
    case = project.case
    with ThreadPoolExecutor(3) as pool:
        saves = [pool.submit(project.save_results, "", case, results()) for _ in range(3)]
        for load in range(5):
            project.apply([SettingChange("load_mw", None, load)])
        for save in saves:
            save.result()
    assert Project.open(project.path).case.setting("load_mw") == 4
    assert project.load_results("", case).to_dict() == results().to_dict()
