import random
from contextlib import suppress
from datetime import datetime

import pytest
import xlsxwriter

from projects import load_case
from projects.readers.tables.numbers import AmbiguousError, day_comes_first, decimal_mark, read_date, read_number
from workbench.case import CaseError

FLEET = "Fleet\n\nUnit;Type;Pmax;Min Run (h);Price;Notes\nMühle;CT;1.200;0,5;(25,50);old\nTotal;;1.200;;;\n"


def load(folder, data):
    (folder / "fleet.csv").write_bytes(data)
    return load_case(folder / "fleet.csv", {"load_mw": 1})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_table_as_it_was_typed(tmp_path, encoding):
    case = load(tmp_path, FLEET.encode(encoding))
    assert case.rows("units") == [{"name": "Mühle", "type": "combustion_turbine", "eco_max": 1200, "min_run_min": 30}]
    assert case.rows("offer_points") == [{"unit": "Mühle", "mw": 1200, "price": -25.5}]
    assert "'Notes'" in " ".join(case.notices)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('Unit,Pmax,Price\nA,"1,200",20', "line 2, Pmax: '1,200' is ambiguous"),
        ("Unit,Pmax (h),Price\nA,1,20", "eco_max is in MW"),
        ("Fleet\n\nUnit,Pmax,Price\nA,lots,20", "'lots' is not a number. See fleet.csv, line 4"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(tmp_path, text, cause):
    with pytest.raises(CaseError, match=cause):
        load(tmp_path, text.encode())


def test_a_mangled_table_gives_a_case_or_a_refusal(tmp_path):
    draw = random.Random(7)
    for _ in range(300):
        data = bytearray(FLEET.encode())
        for _ in range(3):
            data[draw.randrange(len(data))] = draw.choice(b'\0\n\r\t ",;.%$(-e19\xff')
        with suppress(CaseError):
            assert load(tmp_path, data).valid


def test_a_stray_byte_in_utf_8_is_refused_rather_than_garble_every_name(tmp_path):
    with pytest.raises(CaseError, match="line 3: this line is not UTF-8"):
        load(tmp_path, "Unit,Pmax,Price\nMühle,1,2\n".encode() + b"Caf\xe9,1,2\n")


def test_a_stray_byte_is_refused_even_on_the_only_line_with_accents(tmp_path):
    with pytest.raises(CaseError, match="line 2: this line is not UTF-8"):
        load(tmp_path, b"Unit,Pmax,Price\nCaf\xe9 " + "Mühle,1,2\n".encode())


@pytest.mark.parametrize(("name", "encoding"), [("Северная ТЭЦ", "cp1251"), ("华能北京热电厂", "gb18030")])
def test_a_code_page_is_not_taken_for_damaged_utf_8(tmp_path, name, encoding):
    assert "marks no encoding" in load(tmp_path, f"Unit,Pmax,Price\n{name},1,2\n".encode(encoding)).notices[0]


def test_a_code_fence_is_ignored_and_lines_keep_their_numbers(tmp_path):
    assert load(tmp_path, b"```csv\r\nUnit,Pmax,Price\r\nA,1,2\r\n```\r\n").column("units", "name") == ["A"]
    with pytest.raises(CaseError, match="line 3"):
        load(tmp_path, b"```\nUnit,Pmax,Price\nA,lots,2\n```")


@pytest.mark.parametrize(("text", "number"), [("$1,250.00", 1250), ("(25)", -25), ("1.250,5", 1250.5), ("1e3", 1000)])
def test_number_spellings(text, number):
    assert read_number(text, decimal_mark([text])) == number


@pytest.mark.parametrize(("other", "number"), [("2.5", 1200), ("2,5", 1.2)])
def test_the_rest_of_the_column_settles_a_number(other, number):
    assert read_number("1,200", decimal_mark(["1,200", other])) == number


@pytest.mark.parametrize(("other", "month"), [("3/25/2026", 3), ("25/3/2026", 4)])
def test_the_rest_of_the_column_settles_a_date(other, month):
    cell = "3/4/2026 4:00:00 PM"
    assert read_date(cell, day_comes_first([cell, other])) == datetime(2026, month, 7 - month, 16)


def test_a_date_that_nothing_settles_is_refused():
    with pytest.raises(AmbiguousError, match="3/4/2026"):
        read_date("3/4/2026")


def test_a_percent_is_a_fraction(tmp_path):
    assert load(tmp_path, b"Unit,Pmax,Price,Cost Adder\nA,1,2,5%").column("units", "cost_adder") == [0.05]


def workbook(path, price):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Unit", "Pmax", "Price"])
        sheet.write_row(1, 0, ["A", 100, price])
    return path


def test_a_formula_without_its_value_is_refused(tmp_path):
    with pytest.raises(CaseError, match="C2"):
        load_case(workbook(tmp_path / "fleet.xlsx", "=B2/5"))


def test_a_mangled_workbook_gives_a_case_or_a_refusal(tmp_path):
    path, draw = workbook(tmp_path / "fleet.xlsx", 20), random.Random(7)
    clean = path.read_bytes()
    assert load_case(path).column("offer_points", "price") == [20]
    for _ in range(150):
        data = bytearray(clean)
        data[draw.randrange(len(data))] = draw.randrange(256)
        path.write_bytes(data[: draw.choice((len(data), len(data), draw.randrange(len(data))))])
        with suppress(CaseError):
            assert load_case(path).column("offer_points", "price") == [20]
