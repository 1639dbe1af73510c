"""A sweep: one case cleared at every value of one KEY, or at every pair of values of two."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product
from math import nan, prod
from typing import Any

from workbench import NoSolutionError, clear
from workbench.case import TABLES, Case, CaseError, Column, Row, apply_changes
from workbench.case.addresses import RowFinder
from workbench.case.changes import column_of, split_key
from workbench.case.settings import ALL_SETTINGS
from workbench.studies.compare.headlines import HEADLINES
from workbench.studies.compare.summaries import Figures, summarize

MOST_POINTS = 10_000
NUMERIC = ("number", "integer")
_ANY_NUMBER = Column("", "number", "")
_OUTCOME = (
    Column("status", "choice", "optimal, time_limit, refused or failed."),
    Column("market", "choice", "The market that the prices and MWh are from."),
)
_REASON = Column("reason", "text", "Why the point has no figures.")


@dataclass(frozen=True)
class Variation:
    key: str
    values: tuple[Any, ...]

    @property
    def column(self) -> Column:
        """The KEY's definition, under the KEY's name."""
        return replace(column_of(self.key), name=self.key)


@dataclass(frozen=True)
class Point:
    """How one run ended."""

    status: str
    reason: str = ""
    figures: dict[str, Figures] = field(default_factory=dict)  # by market

    def market(self, wanted: str) -> str:
        """The wanted market if this point has it, and otherwise its last."""
        return wanted if wanted in self.figures else next(reversed(self.figures), "")


def parse_variation(key: str, text: str) -> Variation:
    """From FROM:TO:STEP or a list with commas. Raises `CaseError`.

    >>> parse_variation("load_mw", "0.1:0.4:0.1").values
    (0.1, 0.2, 0.3, 0.4)
    """
    try:
        column = column_of(key)
        # A number that the column does not allow is left for its own point to refuse.
        reader = _ANY_NUMBER if column.kind in NUMERIC else column
        if ":" in text and column.kind in NUMERIC:
            values = _steps(text)
        elif None in (values := [reader.read(item.strip()) for item in text.split(",")]):
            raise ValueError("a value is missing. Give FROM:TO:STEP, or values with commas between them.")
    except (LookupError, ValueError) as error:
        raise CaseError(f"{key}: {error.args[0]}") from None
    return Variation(key, tuple(dict.fromkeys(_plain(value) for value in values)))


def _plain(value: Any) -> Any:
    return " ".join(map(str, value)) if isinstance(value, list) else value


def _steps(text: str) -> list[Any]:
    numbers = [_ANY_NUMBER.read(part) for part in text.split(":")]
    if len(numbers) != 3 or None in numbers:
        raise ValueError("a range needs three numbers: FROM, TO and STEP.")
    first, last, step = (Fraction(str(number)) for number in numbers)  # exact, so that 0.1 three times is 0.3
    if not step or (last - first) / step < 0:
        raise ValueError(f"steps of {numbers[2]:.15g} never lead from {numbers[0]:.15g} to {numbers[1]:.15g}.")
    if (last - first) / step >= MOST_POINTS:
        raise ValueError(f"a sweep has at most {MOST_POINTS:,} points. Take a larger step.")
    return [float(first + step * taken) for taken in range((last - first) // step + 1)]


class Sweep:
    """What to run, and the `points` that have finished, by their place in `changes`. Raises `CaseError`."""

    def __init__(self, case: Case, variations: Sequence[Variation]) -> None:
        keys = [variation.key for variation in variations]
        if len(keys) not in (1, 2):
            raise CaseError(f"A sweep varies one or two keys, not {len(keys)}.")
        if (count := prod(len(variation.values) for variation in variations)) > MOST_POINTS:
            raise CaseError(f"That is {count:,} points, and a sweep has at most {MOST_POINTS:,}. Take larger steps.")
        apply_changes(case, dict.fromkeys(keys))  # refuses a KEY that names no row
        if len({_cell(case, key) for key in keys}) < len(keys):
            raise CaseError(f"{keys[1]} is varied twice. Choose two different keys.")
        self.case, self.variations = case, tuple(variations)
        self.changes = [dict(zip(keys, values)) for values in product(*(v.values for v in variations))]
        self.units = list(dict.fromkeys(unit for key in keys if (unit := _unit_named(case, key))))
        self.points: dict[int, Point] = {}

    @property
    def figures(self) -> list[Column]:
        return [*(column for unit in self.units for column in _unit_columns(unit)), *HEADLINES]

    @property
    def columns(self) -> list[Column]:
        return [*(variation.column for variation in self.variations), *_OUTCOME, *self.figures, _REASON]

    def rows(self, market: str) -> list[Row]:
        """The finished points, in order."""
        rows, blanks = [], {column.name: nan for column in self.figures}
        for place, point in sorted(self.points.items()):
            shown = point.market(market)
            outcome = {"status": point.status, "market": shown, "reason": point.reason}
            rows.append(blanks | point.figures.get(shown, {}) | outcome | self.changes[place])
        return rows

    def values(self, figure: str, market: str) -> list[float]:
        """One figure at every point; NaN where there is none."""
        points = (self.points.get(place, Point("")) for place in range(len(self.changes)))
        return [point.figures.get(point.market(market), {}).get(figure, nan) for point in points]


def solve_point(case: Case, changes: Row, units: Iterable[str]) -> Point:
    """Never raises: one bad point must not cost the others."""
    try:
        case = apply_changes(case, changes)
        results = clear(case)
        figures = {}
        for market, summary in summarize(case, results).items():
            figures[market] = summary.headlines | {
                column.name: by_unit.get(unit, 0.0)
                for unit in units
                for column, by_unit in zip(_unit_columns(unit), (summary.profits, summary.mwh, summary.uplift))
            }
        return Point(results.status, figures=figures)
    except CaseError as error:
        return Point("refused", " ".join(map(str, error.problems)))
    except NoSolutionError as error:
        return Point("failed", str(error))
    except Exception as error:
        return Point("failed", f"The solver failed unexpectedly ({type(error).__name__}: {error}).")


def _unit_columns(unit: str) -> tuple[Column, ...]:
    return (
        Column(f"{unit}_profit", "number", "Its revenues, uplift included, less its cost, in both markets.", "$"),
        Column(f"{unit}_mwh", "number", "Its energy in the dispatch run."),
        Column(f"{unit}_uplift", "number", "Its make-whole and lost opportunity credits, in both markets.", "$"),
    )


def _cell(case: Case, key: str) -> object:
    """The same for two spellings of one KEY."""
    if key in ALL_SETTINGS:
        return key
    table, name, column = split_key(key)
    finder = RowFinder(table, case.rows(table))
    return table, finder.find(name) if name in finder else name, column


def _unit_named(case: Case, key: str) -> str:
    """The unit whose row, offer or the like a KEY changes, if any."""
    if key in ALL_SETTINGS:
        return ""
    table, name, _ = split_key(key)
    if table != "units" and TABLES[table][TABLES[table].key[0]].refers_to != "units":
        return ""
    units = map(str, case.column("units", "name"))
    return max((unit for unit in units if f"{name}/".startswith(f"{unit}/")), key=len, default="")
