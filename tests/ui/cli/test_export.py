import json
import os
import re
import subprocess
import sys

import pytest

from projects import load_case
from tests.cases import make_case, unit


def page_of(folder, *arguments):
    """Exports in a process of its own, which has no display and no Qt running."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    page = folder / "study.html"
    subprocess.run([sys.executable, "-m", "ui.cli", "export", *arguments, page], env=environment, check=True)
    return page.read_text(encoding="utf-8")


def words_of(page):
    return " ".join(re.sub("<[^>]*>", " ", page).split())


def test_a_web_page_is_one_file_and_keeps_text_plain(tmp_path):
    page = page_of(
        tmp_path, "fast-start", "--set", "title=<script>A & B</script>", "--scenario", "Past its minimum run"
    )
    assert "&lt;script&gt;A &amp; B" in page
    assert not re.search("<script|<link|href=|url\\(", page)
    assert set(re.findall('src="([^,]*),', page)) == {"data:image/png;base64"}
    # Past its minimum run, Peaker's composite offer is 50 + 500 / 100.
    assert "from $35.00 to $55.00/MWh" in words_of(page)
    assert "Base case 35.00 65.00" in words_of(page)


def test_a_large_fleet_stays_short_and_a_bad_scenario_is_reported(tmp_path):
    case = make_case([unit(f"Unit {number}", 10, 20 + number) for number in range(200)], 995).to_dict()
    case["scenarios"] = [{"name": "Upside down"}]
    case["scenario_changes"] = [{"scenario": "Upside down", "key": "units.Unit 1.eco_min", "value": "50"}]
    (tmp_path / "fleet.json").write_text(json.dumps(case))
    page = page_of(tmp_path, tmp_path / "fleet.json", "--section", "generation", "--section", "scenarios")
    assert re.findall("<h2.*?>(.*?)<", page) == ["1. Generation", "2. Scenarios"]
    assert page.count("<tr>") < 25
    assert "Upside down: It could not be solved" in page


@pytest.mark.parametrize("name", ["case.json", "case.xlsx", "folder"])
def test_an_exported_case_opens_again_with_its_changes(command, tmp_path, name):
    assert command("export", "fast-start", tmp_path / name, "--set", "loads.City.mw=510").status == 0
    assert load_case(tmp_path / name).column("loads", "mw") == [510]


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("old.docx", [], "must end in"),
        ("old.pdf", ["--section", "method"], "methods"),
        ("old.pdf", ["--interval", "2"], "no interval 2"),
        ("old.pdf", ["--interval", "0"], "no interval 0"),
        ("old.pdf", ["--bus", "Nowhere"], "no bus"),
        ("old.pdf", ["--market", "day_ahead"], "no market"),
        ("old.json", ["--section", "prices"], "for a case study"),
    ],
)
def test_a_refused_export_leaves_its_target_alone(command, tmp_path, name, options, cause):
    (tmp_path / name).write_text("old")
    done = command("export", "fast-start", tmp_path / name, *options)
    assert (done.status, done.out) == (2, "")
    assert cause in done.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_case_is_not_exported_over_itself(command, tmp_path):
    command("export", "fast-start", tmp_path / "case.json")
    assert "the case itself" in command("export", tmp_path / "case.json", tmp_path / "case.json").err


@pytest.mark.parametrize("source", ["", "settings.csv", "units.csv"])
def test_a_folder_is_not_exported_over_the_case_that_it_holds(command, tmp_path, source):
    units = "Unit,Pmax,Price\nMill,100,20\n"
    (tmp_path / "units.csv").write_text(units)
    (tmp_path / "settings.csv").write_text("name,value\nload_mw,50\n")
    assert "the case itself" in command("export", tmp_path / source, tmp_path, "--set", "load_mw=60").err
    assert (tmp_path / "units.csv").read_text() == units


def test_a_sweep_is_not_written_over_a_table_of_its_case(command, tmp_path):
    command("export", "fast-start", tmp_path)
    done = command("sweep", tmp_path / "settings.csv", "--vary", "load_mw=400,450", "--out", tmp_path / "units.csv")
    assert done.status == 2 and "part of the case" in done.err
