import csv
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook
from xlsxwriter import Workbook

from projects import load_case, read_case
from projects.examples import EXAMPLES
from projects.grids import UNFINISHED
from projects.writers import csv_folder, workbook, write_case
from tests.random_cases import random_case
from workbench import clear
from workbench.case import TABLES, Case, CaseError, validate
from workbench.results import RESULT_TABLES

AWKWARD = [
    *("007", "TRUE", "1e5", "101.0", "=A1", "  lead", "trail ", "-5", "+1", "@x", " =1", "'=A1", "''=A1", "'tis"),
    *("a\nb", "a\r\nb", "a\rb", "\tx", 'say "hi", ok;', "Ünï 电 😀", "_x000D_", "_x005F_x0041_", "\x01\x1f", "\ufeffx"),
    *(
        "<r>x</r>",
        "_x0041\r",
        "<r><t>&</t></r>",
        "&amp;",
        "#N/A",
        "{=A1}",
        "mailto:x",
        "2026-01-02",
        "nan",
        "\ufffe\uffff",
        "\x85x",
    ),
]


@pytest.fixture(params=["case.json", "case.xlsx", "case"])
def target(request, tmp_path):
    return tmp_path / request.param


def assert_survives(case, target):
    case = validate(case)
    write_case(case, target)
    back = read_case(target)
    assert (back.settings, back.tables, back.notices) == (case.settings, case.tables, ())


def loads_named(names, **settings):
    return Case(settings, load_case("fast-start").tables | {"loads": [{"name": name, "mw": 1} for name in names]})


def sheet(path, name):
    with CalamineWorkbook.from_path(path) as book:
        return book.get_sheet_by_name(name).to_python()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_survives(name, target):
    assert_survives(load_case(name), target)


def test_random_cases_survive_over_one_another(target):
    for seed in range(15):
        assert_survives(random_case(seed, intervals=1 + seed % 3), target)


def test_awkward_text_survives(target):
    draw = random.Random(1)
    mixed = ["".join(draw.choices(AWKWARD, k=3)) for _ in range(400)]
    assert_survives(loads_named(dict.fromkeys(AWKWARD + mixed), title="007", notes="=1+1\r\n"), target)


def test_numbers_come_back_exactly(target):
    draw = random.Random(2)
    numbers = [0.1 + 0.2, 5e-324, 1e12, *(draw.uniform(-1, 1) * 10 ** draw.randint(-20, 11) for _ in range(500))]
    case = loads_named(["City"], base_mva=0.1 + 0.2, alerts=["hot_weather", "cold_weather"], losses=False)
    case.tables["buses"] = [{"name": str(index), "x": x} for index, x in enumerate(numbers)]
    write_case(case, target)
    back = read_case(target)
    assert (back.column("buses", "x"), back.settings) == (numbers, case.settings)


def test_text_and_profiles_longer_than_a_cell_survive(target):
    draw = random.Random(3)
    case = loads_named(["City"], intervals=2016, notes="😀 =" * 20_000)
    values = [draw.uniform(1, 300) for _ in range(2016)]
    case.tables["profiles"] = [{"table": "loads", "name": "City", "column": "mw", "values": values}]
    assert_survives(case, target)


def test_bad_cells_are_kept_and_named(target):
    case = loads_named([])
    case.tables["loads"] = [{"name": "City", "mw": "lots", "buss": "A"}]
    write_case(case, target)
    with pytest.raises(CaseError, match=r"(?s)loads, row 1 \(City\), mw: 'lots'.*Did you mean 'bus'"):
        load_case(target)


def test_a_long_table_goes_on_in_another_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 3)
    assert_survives(loads_named(map(str, range(34))), tmp_path / "case.xlsx")
    assert [row[0] for row in sheet(tmp_path / "case.xlsx", "loads (12)")] == ["name", "33"]


def test_every_table_can_name_a_sheet():
    names = ["settings", "notices", *TABLES, *RESULT_TABLES]
    assert len(set(names)) == len(names)
    assert max(len(f"{name} (99)") for name in names) <= 31


def test_nothing_is_written_as_a_formula(tmp_path):
    case = validate(loads_named(AWKWARD))
    write_case(case, tmp_path / "case.xlsx", clear(case))
    with zipfile.ZipFile(tmp_path / "case.xlsx") as book:
        text = "".join(book.read(name).decode() for name in book.namelist())
    assert "<f>" not in text and "<f " not in text and "<hyperlink" not in text
    assert 'state="frozen"' in text and "Unit: MW" in text
    write_case(case, tmp_path / "case")
    with (tmp_path / "case" / "loads.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


def test_results_are_written_and_are_not_read_back(tmp_path):
    case = load_case("fast-start")
    for name in ("case.xlsx", "case"):
        write_case(case, tmp_path / name, clear(case))
        assert load_case(tmp_path / name) == case
    header, *rows = sheet(tmp_path / "case.xlsx", "lmps")
    assert [row[header.index("lmp")] for row in rows] == pytest.approx([35, 65])
    with (tmp_path / "case/results/lmps.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["lmp"]) for row in csv.DictReader(file)] == pytest.approx([35, 65])


def test_a_second_export_removes_stale_tables_and_nothing_else(tmp_path):
    network = load_case("five-bus")
    write_case(network, tmp_path, clear(network))
    mine = [tmp_path / "mine.csv", tmp_path / "results" / "mine.csv", tmp_path / "letter.txt"]
    for path in mine:
        path.write_text("kept")
    write_case(load_case("fast-start"), tmp_path)
    assert [path.read_text() for path in mine] == ["kept"] * 3
    assert list((tmp_path / "results").iterdir()) == [mine[1]]
    back = load_case(tmp_path / "settings.csv")
    assert replace(back, notices=()) == load_case("fast-start")
    assert "mine.csv" in back.notices[0]


def test_a_table_that_no_export_wrote_is_neither_deleted_nor_mixed_in(tmp_path):
    (tmp_path / "bids.csv").write_text("mine")
    with pytest.raises(CaseError, match=r"bids\.csv"):
        write_case(load_case("fast-start"), tmp_path)
    assert contents(tmp_path) == {tmp_path / "bids.csv": b"mine"}


def test_a_failed_export_leaves_the_target_as_it_was(target, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_case(load_case("five-bus"), target)
    before = contents(target.parent)
    monkeypatch.setattr(csv_folder.os, "fsync", full)
    with pytest.raises(CaseError, match="No space left"):
        write_case(load_case("fast-start"), target)
    assert contents(target.parent) == before


def test_a_locked_file_puts_the_folder_back(tmp_path, monkeypatch):
    def move(source, to):
        if source == tmp_path / "lines.csv":
            raise PermissionError(13, "In use")
        return source.rename(to)

    write_case(load_case("five-bus"), tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(Path, "replace", move)
    with pytest.raises(CaseError, match="In use"):
        write_case(load_case("fast-start"), tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("loads.csv", "name,mw\nCity,1,200\n", "loads.csv, line 2: '200' is in a column that has no name"),
        ("loads.csv", "name,mw,MW\nCity,1,2\n", "'mw' is given twice"),
        ("loads.csv", 'name,mw\n"City,1\n', "not CSV"),
        ("settings.csv", "name,value\nformat,2\n", "format 2 is newer"),
        ("settings.csv", "name,value\nlosses,1\nlosses,0\n", "'losses' is given twice"),
        ("settings.csv", "losses,1\nmarket,day_ahead\n", "name and value"),
        ("case.xlsx", "not a workbook", "not a workbook that can be read"),
        (UNFINISHED, "", "interrupted"),
    ],
)
def test_bad_files_are_refused(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(CaseError, match=cause):
        load_case(tmp_path / name if name.endswith(".xlsx") else tmp_path)


def test_a_formula_is_read_as_its_value_and_its_error_is_refused(tmp_path):
    def saved_with(value):
        with Workbook(tmp_path / "mine.xlsx") as book:
            page = book.add_worksheet("Loads")
            page.write_row("A2", ["Name", "MW"])
            page.write("A3", 101)
            page.write_formula("B3", "=6/C1", None, value)
        return tmp_path / "mine.xlsx"

    assert read_case(saved_with(3)).rows("loads") == [{"name": "101", "mw": 3}]
    with pytest.raises(CaseError, match="sheet 'Loads': cell B3"):
        read_case(saved_with("#DIV/0!"))
