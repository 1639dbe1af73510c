import json
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from xlsxwriter import Workbook

from projects import limits, read_case
from projects.store import Project
from projects.writers import write_case
from tests.cases import make_case, unit
from workbench.case import Case, CaseError
from workbench.case.validation import find_problems


@pytest.mark.parametrize("ending", [".json", ".csv", ".xlsx", ".m"])
def test_a_file_that_is_too_large(tmp_path, ending):
    with (path := tmp_path / f"units{ending}").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(CaseError, match="201 MB, over the limit of 200 MB"):
        read_case(path)


@pytest.mark.parametrize(
    ("part", "limit"), [("xl/sharedStrings.xml", "LARGEST_FILE_MB"), ("xl/worksheets/a.xml", "LARGEST_UNPACKED_MB")]
)
def test_a_small_workbook_that_unpacks_to_too_much(tmp_path, monkeypatch, part, limit):
    monkeypatch.setattr(limits, limit, 1)
    with ZipFile(tmp_path / "a.xlsx", "w", ZIP_DEFLATED) as book:
        book.writestr(part, " " * 3_000_000)
    with pytest.raises(CaseError, match="unpacks to 3 MB, over the limit of 1 MB"):
        read_case(tmp_path / "a.xlsx")


def test_a_stray_cell_far_from_the_table(tmp_path):
    with Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("units")
        sheet.write("A1", "name")
        sheet.write("XFD3100", 1)
    with pytest.raises(CaseError, match="XFD3100"):
        read_case(tmp_path / "a.xlsx")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_nesting_counts_brackets_outside_text_only(tmp_path, encoding):
    path, notes = tmp_path / "a.json", '\\"' + "[{" * 40 + "\\"
    path.write_text(json.dumps({"settings": {"title": notes, "notes": notes}}), encoding)
    assert read_case(path).setting("notes") == notes
    path.write_text("[" * 33 + "]" * 33, encoding)
    with pytest.raises(CaseError, match="32 levels"):
        read_case(path)


def test_too_many_lines(tmp_path):
    (tmp_path / "loads.csv").write_bytes(b"name\n" + b"a\n" * 2_000_001)
    for source in (tmp_path, tmp_path / "loads.csv"):
        with pytest.raises(CaseError, match="2,000,001 rows, over the limit of 2,000,000"):
            read_case(source)


@pytest.mark.parametrize("name", ["a.json", "a.xlsx", "folder", "a.lmpw"])
def test_too_many_rows_in_any_kind_of_file(tmp_path, monkeypatch, name):
    case, path = make_case([unit(f"U{n}", 10, 20) for n in range(30)], 100), tmp_path / name
    Project.create(path, case) if name.endswith(".lmpw") else write_case(case, path)
    monkeypatch.setattr(limits, "MOST_ROWS", 50)
    with pytest.raises(CaseError, match="rows, over the limit of 50"):
        read_case(path)


@pytest.mark.parametrize(
    ("table", "rows", "days", "refused"),
    [("units", 1500, 32, False), ("buses", 20_000, 32, False), ("units", 2200, 32, True), ("buses", 22_000, 32, True)],
)
def test_a_horizon_that_could_not_fit_in_memory(table, rows, days, refused):
    case = Case({"market": "real_time", "intervals": days * 288}, {table: [{"name": f"N{n}"} for n in range(rows)]})
    assert any(f"{rows:,} {table} is over the limit" in problem.cause for problem in find_problems(case)) == refused
