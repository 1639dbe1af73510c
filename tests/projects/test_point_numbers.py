"""An offer point goes by its rank in MW, and what names it follows it."""

import pytest

from projects import load_case
from projects.edits import SettingChange
from projects.store import Project
from tests.cases import make_case, unit, value
from tests.projects.test_store import sql
from ui.session.rows import with_cells, without_rows
from workbench import clear
from workbench.case import CaseError, apply_changes, apply_scenario
from workbench.studies.offers.offer_changes import raised_offer


def offering(points=((50, 10), (100, 30)), name="CT/2"):
    return make_case(
        [unit("CT", 100, list(points))],
        70,
        profiles=[{"table": "offer_points", "name": name, "column": "price", "values": [35]}],
        scenarios=[{"name": "S"}],
        scenario_changes=[{"scenario": "S", "key": f"offer_points.{name}.price", "value": "45"}],
        lesson_steps=[{"name": "L", "setup": f"load_mw=1; offer_points.{name}.price = 40"}],
    )


def names(case):
    return case.column("profiles", "name"), case.column("scenario_changes", "key"), case.column("lesson_steps", "setup")


def named(name):
    return names(offering(name=name))


def lmp(case):
    return value(clear(case), "lmps", "lmp", run="pricing")


@pytest.mark.parametrize("step", [1, -1])
def test_the_order_of_rows_changes_nothing(step):
    case = offering([(50, 10), (100, 30)][::step])
    assert (lmp(case), lmp(apply_scenario(case, "S"))) == pytest.approx((35, 45))


def test_a_point_is_added_a_cell_at_a_time():
    case = with_cells(offering(), "offer_points", {(2, "unit"): "CT"})
    assert names(case) == named("CT/2")
    assert names(with_cells(case, "offer_points", {(2, "mw"): "20"})) == named("CT/cost/3")


@pytest.mark.parametrize("mw", ["120", "", "5o"])
def test_a_point_moves_past_another(mw):
    assert names(with_cells(offering(), "offer_points", {(0, "mw"): mw})) == named("CT/cost/1")


def test_the_same_points_are_pasted_in_another_order():
    cells = {(0, "mw"): "100", (0, "price"): "30", (1, "mw"): "50", (1, "price"): "10"}
    assert names(with_cells(offering(), "offer_points", cells)) == named("CT/2")


def test_another_point_is_deleted():
    assert names(without_rows(offering(), "offer_points", {0})) == named("CT/cost/1")


def test_a_deleted_point_takes_its_profile_and_its_key_is_refused():
    case = without_rows(offering([(50, 10), (80, 30), (100, 60)]), "offer_points", {1})
    assert case.rows("profiles") == []
    with pytest.raises(CaseError, match="deleted, 80 MW"):
        apply_scenario(case, "S")


def test_changes_go_by_the_ranks_before_them():
    case = apply_changes(offering(), {"offer_points.CT/1.mw": 120, "offer_points.CT/1.price": 60})
    assert [(row["mw"], row["price"]) for row in case.rows("offer_points")] == [(120, 60), (100, 30)]
    assert lmp(case) == pytest.approx(35)


def test_a_drag_in_a_scenario_goes_by_the_base_case():
    base = make_case([unit("CT", 100, [(50, 10), (100, 30)])], 70)
    moved = apply_changes(base, {"offer_points.CT/1.mw": 120, "offer_points.CT/1.price": 60})
    assert raised_offer(moved, "CT", "cost", 5, 60, base) == {"offer_points.CT/cost/1.price": 65}


def test_a_project_of_the_first_release_means_what_it_meant(tmp_path):
    path = tmp_path / "old.lmpw"
    Project.create(path, offering([(100, 30), (50, 10)], "CT/1"))
    assert names(Project.open(path).case) == named("CT/1")
    sql(path, "ALTER TABLE project DROP COLUMN points_by_mw")
    before = path.read_bytes()
    assert (lmp(load_case(path)), lmp(load_case(path, scenario="S"))) == pytest.approx((35, 45))
    assert path.read_bytes() == before
    project = Project.open(path)
    project.save_copy(tmp_path / "copy.lmpw")
    for title in "ab":
        project.apply([SettingChange("title", None, title)])
    for saved in (path, tmp_path / "copy.lmpw"):
        assert names(Project.open(saved).case) == named("CT/cost/2")
