"""The tables of an example, written briefly."""

from typing import Any

from workbench.case import TABLES, Case, Row

Rows = dict[str, list[Row]]


def unit(name: str, eco_min: float, eco_max: float, price: float | tuple[float, float], **cells: Any) -> Rows:
    """A committed unit and its offer: one price, or a slope between its limits."""
    offer = {column: cells.pop(column) for column in TABLES["offers"].by_name if column in cells}
    points = list(zip((eco_min, eco_max), price)) if isinstance(price, tuple) else [(eco_max, price)]
    return {
        "units": [{"name": name, "commitment": "committed", "eco_min": eco_min, "eco_max": eco_max} | cells],
        "offers": [{"unit": name} | offer | ({"sloped": True} if len(points) > 1 else {})],
        "offer_points": [{"unit": name, "mw": mw, "price": price} for mw, price in points],
    }


def profile(table: str, name: str, column: str, values: list[Any], market: str = "") -> Rows:
    row: Row = {"table": table, "name": name, "column": column}
    return {"profiles": [row | ({"market": market} if market else {}) | {"values": values}]}


def scenario(name: str, notes: str, changes: dict[str, Any]) -> Rows:
    return {
        "scenarios": [{"name": name, "notes": notes}],
        "scenario_changes": [
            {"scenario": name, "key": key} | ({} if value is None else {"value": str(value)})
            for key, value in changes.items()
        ],
    }


def assemble(settings: Row, *parts: Rows) -> Case:
    tables = {name: [row for part in parts for row in part.get(name, [])] for name in TABLES}
    return Case(settings, {name: rows for name, rows in tables.items() if rows})
