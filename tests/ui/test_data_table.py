import csv

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from tests.ui.reading import click_row, shown
from ui.widgets.data_table import DataTable
from ui.widgets.text import dollars
from workbench.case import Column
from workbench.case.problems import listed

COLUMNS = (Column("bus", "text", ""), Column("lmp", "number", "", "$/MWh"), Column("load_mw", "number", "", "MW"))
DATA = {"bus": ["10", "2", "=1+1", "<b>é"], "lmp": [1234.567, -0.001, None, -5], "load_mw": [1, 2, 3, 4]}


@pytest.fixture
def table(qtbot):
    table = DataTable()
    qtbot.addWidget(table)
    table.show_columns(COLUMNS, DATA)
    table.show()
    return table


def save_as(table, monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    table.actions()[-1].trigger()


def test_headers_have_units_and_prices_are_to_the_cent(table):
    assert list(shown(table)) == ["Bus", "LMP ($/MWh)", "Load (MW)"]
    assert shown(table)["LMP ($/MWh)"] == ["1,234.57", "0.00", "–", "-5.00"]


def test_sorting_is_by_value_with_blanks_last_and_outlives_new_data(table):
    table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert shown(table)["Bus"][:2] == ["2", "10"]
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    table.show_columns(COLUMNS, DATA | {"lmp": [9, None, 100, -5]})
    assert shown(table)["LMP ($/MWh)"] == ["100.00", "9.00", "-5.00", "–"]


def test_only_a_persons_choice_of_row_is_announced(table, qtbot):
    table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    with qtbot.assertNotEmitted(table.row_selected):
        table.select_row("bus", "2")
    assert table.currentIndex().row() == 2
    with qtbot.waitSignal(table.row_selected) as signal:
        click_row(table, 3)
    assert signal.args == [{"bus": "10", "lmp": 1234.567, "load_mw": 1}]


def test_copy_takes_the_selected_rows_under_their_headings(table):
    click_row(table, 0)
    table.copy()
    assert QApplication.clipboard().text().splitlines() == ["Bus\tLMP ($/MWh)\tLoad (MW)", "10\t1234.567\t1"]


def test_names_stay_text_in_exports_and_tooltips(table, tmp_path, monkeypatch):
    save_as(table, monkeypatch, tmp_path / "prices")
    rows = list(csv.reader((tmp_path / "prices.csv").read_text("utf-8-sig").splitlines()))
    assert rows[3:] == [["'=1+1", "", "3"], ["<b>é", "-5", "4"]]
    assert "&lt;b&gt;" in table.model().index(3, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_a_file_that_cannot_be_written_is_named(table, tmp_path, monkeypatch):
    messages = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: messages.append(box.text()))
    save_as(table, monkeypatch, tmp_path / "missing" / "prices.csv")
    assert "prices.csv could not be written" in messages[0]


def test_a_large_table_sorts_and_keeps_its_place(table):
    size = 100_000
    data = {"bus": np.arange(size).astype(str).astype(object), "lmp": np.arange(size) / 100, "load_mw": np.ones(size)}
    table.show_columns(COLUMNS, data)
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    table.verticalScrollBar().setValue(5000)
    table.show_columns(COLUMNS, data)
    assert table.model().index(0, 1).data() == "999.99"
    assert table.verticalScrollBar().value() == 5000


def test_amounts_and_lists_read_as_a_person_would_write_them():
    assert [dollars(value) for value in (-1234.5, -0.001, None)] == ["-$1,234.50", "$0.00", "–"]
    assert [listed(names, most=3) for names in ("A", "AB", "ABCDE")] == ["A", "A and B", "A, B, C and 2 more"]
