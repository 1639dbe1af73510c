from zipfile import ZipFile

import pytest

import workbench
from projects import load_case
from projects.writers.template import write_template
from ui.cli import main
from workbench import CaseError


def test_the_template_solves_with_nothing_left_out(tmp_path):
    write_template(path := tmp_path / "market.xlsx")
    case = load_case(path)
    assert case.notices == ()
    assert case.column("units", "min_run_min") == [0, 0, 60]
    # 530 MW of load is Coal's 400 and 130 of Gas, which offers at $35.
    assert workbench.clear(case)["lmps"].where(run="pricing")["lmp"][0] == pytest.approx(35)


def test_the_template_has_units_help_and_choice_lists(tmp_path):
    write_template(path := tmp_path / "market.xlsx")
    with ZipFile(path) as book:
        units, texts = (book.read(f"xl/{part}.xml").decode() for part in ("worksheets/sheet1", "sharedStrings"))
    assert "eco_max (MW)" in texts
    assert "Highest output. Required." in units
    assert "economic,committed,self_scheduled" in units and "combustion_turbine,diesel" in units


@pytest.mark.parametrize("name, cause", [("market.csv", "ends in .xlsx"), ("none/market.xlsx", "cannot be written")])
def test_a_bad_target_is_refused(tmp_path, name, cause):
    with pytest.raises(CaseError, match=cause):
        write_template(tmp_path / name)


def test_the_command_keeps_a_workbook_that_was_filled_in(tmp_path):
    (path := tmp_path / "market.xlsx").write_text("mine")
    with pytest.raises(SystemExit, match="2"):
        main(["template", str(path)])
    assert path.read_text() == "mine"
    with pytest.raises(SystemExit, match="0"):
        main(["template", str(path), "--force"])
    assert len(load_case(path).rows("units")) == 3
