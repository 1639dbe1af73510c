import numpy as np

from tests.cases import make_case, unit
from workbench import Case, clear, explain_price
from workbench.case import apply_changes
from workbench.results import Notice, Results, ResultTable

MARKUP = "<img src=x>"


def test_a_case_shows_its_tables_however_large():
    case = make_case([unit(f"U{n}", 10, 20) for n in range(2000)], 100, {"title": "Many", "losses": True})
    lines = repr(case).splitlines()
    assert lines[:2] == ["Case: Many (real_time)", "Settings: losses=True"]
    assert lines[3].split()[:4] == ["units", "2,000", "U0,", "U1,"]
    assert lines[3].endswith("...") and len(lines[3]) < 100
    assert len(lines) == 7


def test_an_empty_or_bad_case_can_be_shown():
    assert repr(Case()) == "Case: untitled (real_time)"
    assert "nonsense" in repr(Case({"market": 3, "nonsense": []}, {"wrong": [{"name": None}, {}]}))


def test_a_long_table_shows_both_ends():
    table = ResultTable.from_columns("lmps", {"interval": range(1, 101), "lmp": [np.nan] + [1234.567] * 99})
    title, _, *rows = repr(table).splitlines()
    assert title == "lmps: 100 rows"
    assert [row.split()[:2] for row in rows[:2]] == [["1"], ["2", "1,234.57"]]
    assert (len(rows), rows[5].split()[0], rows[-1].split()[0]) == (11, "...", "100")
    assert table._repr_html_().count("<tr>") == 12


def test_an_empty_table_names_its_columns():
    assert repr(Results("optimal")["flows"]).startswith("flows: 0 rows\nColumns: market, run, interval, line, mw")


def test_results_show_what_should_make_one_wary():
    text = repr(Results("time_limit", [Notice(f"Note {n}.") for n in range(7)], saved_by="1.0.0"))
    assert all(part in text for part in ("time_limit", "1.0.0, so out of date", "Note 4.", "2 more in .notices"))


def test_names_are_escaped():
    case = make_case([unit(MARKUP, 100, 20)], 50, {"title": MARKUP})
    for shown in (case, clear(case)["schedules"], explain_price(case), Results("optimal", [Notice(MARKUP)])):
        assert "<img" not in shown._repr_html_()
        assert "&lt;img src=x&gt;" in shown._repr_html_()


def test_a_case_shows_a_change_that_had_no_effect():
    case = apply_changes(make_case([unit("Gas", 100, 20)], 50), {"units.Gas.fuel_price": 3})
    assert "fuel_price" in repr(case)
