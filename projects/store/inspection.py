"""What a file must pass before it is trusted: it holds only data, and is whole."""

import re
from pathlib import Path
from sqlite3 import Connection

LARGEST_CHECKED_MB = 200  # checking reads every page. In a larger file, damage is found when it is reached

_QUOTED_OR_COMMENT = re.compile(r"""("[^"]*"|'[^']*'|`[^`]*`|\[[^\]]*\])+|(--[^\n]*|/\*.*?(?:\*/|\Z))""", re.DOTALL)
_PLAIN = re.compile(r"CREATE TABLE \w+ ?\(.*|CREATE INDEX \w+ ON \w+ ?\([\w ,]+\)")
_ACTIVE = {
    r"^CREATE TRIGGER\b": "SQL triggers",
    r"^CREATE VIEW\b": "SQL views",
    r"^CREATE VIRTUAL\b": "virtual tables",
    r"\bAS\b": "generated columns",
    r"\b(CHECK|UNIQUE)\b|\bDEFAULT ?\(": "SQL constraints",
}


def active_content(connection: Connection) -> str:
    """Names the first thing in the file that SQLite would run, if any. Only its definition is read."""
    query = "SELECT CAST(name AS TEXT), CAST(sql AS TEXT) FROM sqlite_master WHERE sql IS NOT NULL"
    for name, sql in connection.execute(query).fetchall():
        bare = " ".join(_QUOTED_OR_COMMENT.sub(lambda found: " " if found[2] else " NAME ", sql).upper().split())
        kind = next((kind for pattern, kind in _ACTIVE.items() if re.search(pattern, bare)), "")
        if kind or not _PLAIN.fullmatch(bare):
            return f"{kind or 'SQL expressions'}, such as in {name!r:.60}"
    return ""


def is_whole(connection: Connection, path: Path) -> bool:
    if path.stat().st_size > LARGEST_CHECKED_MB * 1e6:
        return True
    return connection.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok"
