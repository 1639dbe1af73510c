"""Which Data Miner feed a grid holds, told by its header."""

import re
from itertools import islice
from typing import Any

from projects.readers.tables.files import Grid
from workbench.case import CaseError

OFFERS, LOAD, LMPS = "energy offers", "metered load", "published LMPs"
UTC_TIME, EASTERN_TIME = "datetime_beginning_utc", "datetime_beginning_ept"
_TITLE_ROWS = 20


def recognises(grid: Grid) -> bool:
    try:
        return find_header(grid.read()) is not None
    except CaseError:  # whoever goes on to read it reports that
        return False


def find_header(cells: list[list[Any]]) -> tuple[str, int, list[str]] | None:
    """The feed, the header's place among the rows, and its columns' names."""
    for place, row in enumerate(islice(cells, _TITLE_ROWS)):
        names = [_name(cell) for cell in row]
        if feed := _feed(set(names)):
            return feed, place, names
    return None


def _name(cell: Any) -> str:
    """
    >>> _name("Bid Datetime Beginning (UTC)"), _name("MW 1")
    ('datetime_beginning_utc', 'mw1')
    """
    name = "_".join(re.findall(r"[a-z]+|\d+", str(cell)[:100].lower()))
    return re.sub(r"_(?=\d)|^bid_(?=datetime)", "", name)


def _feed(names: set[str]) -> str:
    if not names & {UTC_TIME, EASTERN_TIME}:
        return ""
    if {"unit_code", "mw1", "bid1"} <= names:
        return OFFERS
    if names & {"total_lmp_rt", "total_lmp_da"}:
        return LMPS
    return LOAD if "mw" in names and names & {"load_area", "zone"} else ""
