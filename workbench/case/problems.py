"""What is wrong with a case, and where."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One fault. `table` is a table's name, "settings", or blank; `row` counts from 0."""

    cause: str
    table: str = ""
    row: int | None = None
    name: str = ""
    columns: tuple[str, ...] = ()

    def __str__(self) -> str:
        place = [self.table] if self.table else []
        if self.row is not None:
            place.append(f"row {self.row + 1}" + (f" ({self.name})" if self.name else ""))
        if self.columns:
            place.append(" and ".join(self.columns))
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class CaseError(ValueError):
    """Bad input. `problems` holds every fault that was found."""

    def __init__(self, problems: Iterable[Problem] | str) -> None:
        self.problems = [Problem(problems)] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing.

    >>> suggest("ramp_rat", ["eco_max", "ramp_rate"])
    " Did you mean 'ramp_rate'?"
    """
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:100], by_lower_case, n=1, cutoff=0.5)
    return f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""


def listed(items: Iterable[object], most: int = 8) -> str:
    """
    >>> listed("A"), listed("ABC"), listed("ABCD", most=2)
    ('A', 'A, B and C', 'A, B and 2 more')
    """
    names = list(map(str, items))
    if len(names) > most:
        names[most:] = [f"{len(names) - most:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def check_known(kind: str, name: str, known: Collection[str]) -> None:
    """Raises `CaseError` if a user has asked for a market, a bus or the like that the case lacks."""
    if name not in known:
        hint = suggest(name, known) or f" It has {listed(known)}."
        raise CaseError(f"This case has no {kind} {name!r}.{hint}")
