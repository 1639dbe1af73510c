"""The points of saved sweeps. They load only for the very case, values and version that gave them."""

import json
from collections.abc import Collection

from projects.store.database import ProjectFile, insert_rows, provide_table
from projects.store.saved_results import fingerprint_of
from workbench import __version__
from workbench.studies.sweeps.sweep import Point, Sweep

_TABLE = "result_sweep_points"
_COLUMNS = {
    "sweep": str,
    "fingerprint": str,
    "place": int,
    "status": str,
    "reason": str,
    "figures": str,
    "mitigated": str,
    "notices": str,
}


def save(file: ProjectFile, name: str, sweep: Sweep, names: Collection[str]) -> None:
    """Replaces the sweep's points, and discards those of any that is no longer among `names`."""
    mark = _mark(sweep)
    rows = [
        [
            name,
            mark,
            place,
            point.status,
            point.reason,
            *map(json.dumps, (point.figures, point.mitigated, point.notices)),
        ]
        for place, point in sweep.points.items()
    ]
    with file.writing() as db:
        provide_table(db, _TABLE, _COLUMNS)
        for (saved,) in db.execute(f"SELECT DISTINCT sweep FROM {_TABLE}").fetchall():
            if saved == name or saved not in names:
                db.execute(f"DELETE FROM {_TABLE} WHERE sweep = ?", [saved])
        insert_rows(db, _TABLE, list(_COLUMNS), rows)


def load(file: ProjectFile, sweep: Sweep) -> dict[int, Point]:
    with file.reading() as db:
        if not _COLUMNS.keys() <= db.table(_TABLE).columns_dict.keys():
            return {}
        query = f"SELECT place, status, reason, figures, mitigated, notices FROM {_TABLE} WHERE fingerprint = ?"
        rows = db.execute(query, [_mark(sweep)]).fetchall()
    try:
        return {int(place): _point(*cells) for place, *cells in rows if 0 <= place < len(sweep.changes)}
    except (AttributeError, OverflowError, RecursionError, TypeError, ValueError):  # changed by hand: run it again
        return {}


def _point(status: str, reason: str, figures: str, mitigated: str, notices: str) -> Point:
    by_market = {
        market: {name: float(value) for name, value in some.items()} for market, some in json.loads(figures).items()
    }
    units, told = (tuple(map(str, json.loads(cell))) for cell in (mitigated, notices))
    return Point(str(status), str(reason or ""), by_market, units, told)


def _mark(sweep: Sweep) -> str:
    return fingerprint_of(sweep.case, __version__, [(v.key, v.changes) for v in sweep.variations])
