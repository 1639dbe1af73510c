"""The arguments and options that several commands share."""

from typing import Annotated

import typer

from workbench.case import CaseError, Problem

Source = Annotated[str, typer.Argument(metavar="CASE", help="A project, a case file, or the name of an example.")]
Changes = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a setting, a rule parameter, or TABLE.NAME.COLUMN."),
]
Scenario = Annotated[str | None, typer.Option(metavar="NAME", help="Apply one of the case's scenarios.")]
Market = Annotated[str, typer.Option(metavar="NAME", help="day_ahead or real_time. Left out: the last.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]


def parse_changes(changes: list[str] | None) -> dict[str, str]:
    parts = [change.partition("=") for change in changes or []]
    if bad := [key for key, sign, _ in parts if not sign]:
        raise CaseError(Problem(f"--set needs KEY=VALUE, and {key!r} has no '='.") for key in bad)
    return {key.strip(): value for key, _, value in parts}


def parse_name(text: str) -> str:
    """A market or a product, which may be typed with hyphens."""
    return text.replace("-", "_")
