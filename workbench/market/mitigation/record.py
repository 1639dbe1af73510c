"""What mitigation found and decided."""

from dataclasses import dataclass, field

from workbench.rules.pivotal_suppliers import PivotalTest


@dataclass(frozen=True)
class ScheduleChoice:
    interval: int
    unit: int
    on_market: float
    on_cost: float
    takes_cost: bool
    reason: str


@dataclass
class MitigationRecord:
    tests: list[tuple[int, str, PivotalTest]] = field(default_factory=list)  # interval, constraint, test
    choices: list[ScheduleChoice] = field(default_factory=list)
    late: list[tuple[int, int]] = field(default_factory=list)  # interval and unit: it failed only after its start
    untried: list[int] = field(default_factory=list)  # units whose two schedules there was no time to compare
