"""Statements, and the settlement's part of the summary."""

import csv
import sys

from rich.console import Group, RenderableType
from rich.padding import Padding

from projects.grids import guarded
from ui.cli.layout import figure, line, print_sections, table
from ui.cli.terminal import printable
from workbench import CaseError
from workbench.case.problems import suggest
from workbench.results import Results
from workbench.settlement.items import ITEMS
from workbench.studies.statements import (
    LINE_COLUMNS,
    PARTS,
    Statement,
    load_payments,
    participants,
    statement,
    surplus,
    title,
    uplift,
    uplift_by_item,
    working,
)


def print_statements(results: Results, participant: str | None, as_csv: bool) -> None:
    """Everyone's, unless a participant is named."""
    names = participants(results)
    if participant is not None and participant not in names:
        hint = suggest(participant, names) or " Leave the name out to see every statement."
        raise CaseError(f"Nothing is paid or charged to a participant {participant!r}.{hint}")
    bills = [statement(results, name) for name in names if participant in (None, name)]
    if as_csv:
        _print_csv(bills)
    else:
        sections = [each for bill in bills for each in (_statement(bill), _working(results, bill.participant))]
        print_sections([*filter(None, sections), line("A positive amount is paid to the participant.", "dim")])


def _print_csv(bills: list[Statement]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["participant", *(column.name for column in LINE_COLUMNS)])
    for bill in bills:
        name = guarded(printable(bill.participant))
        for row in bill.lines:
            amounts = ["" if row[key] is None else f"{row[key]:z.2f}" for key in ("amount", *PARTS)]
            writer.writerow([name, row["item"], row["section"], *amounts])


def _statement(bill: Statement) -> Group:
    rows = []
    for row in bill.lines:
        rows.append((title(row["item"]), row["section"], "", figure(row["amount"])))
        if row["congestion"] or row["loss"]:
            rows += [(f"  {part}", "", figure(row[part]), "") for part in PARTS]
    rows.append(("Net", "", "", figure(bill.net)))
    headings = ("Item", "Section", "Of which ($)", "Amount ($)")
    return table(f"Statement of {bill.participant}", headings, rows, names=2, most=len(rows))


def _working(results: Results, participant: str) -> Group | None:
    lines: list[RenderableType] = []
    for row in working(results, participant):
        span = "hours" if ITEMS[row["item"]].day_ahead else "intervals"
        segment = f", Segment {row['segment']}" if row["segment"] else ""
        where = f"{span} {row['first_interval']} to {row['last_interval']}{segment}"
        facts = (
            ["Offer unchanged." if row["offer"] == "unchanged" else f"On the {row['offer']} Offer."]
            if row["offer"]
            else []
        )
        if row["cost"] is not None:
            facts.insert(
                0, f"Cost {figure(row['cost'])}, value {figure(row['value'])}, offset {figure(row['offset'])}."
            )
        if row["own_mwh"]:
            facts.append(f"{figure(row['own_mwh'])} MWh were its own doing ({row['own_cause']}).")
        lines.append(line(f"{row['unit']}: {title(row['item']).lower()}, {where}: ${figure(row['credit'])}"))
        lines.append(Padding(line(" ".join(filter(None, [*facts, row["note"]])), "dim"), (0, 0, 0, 2), expand=False))
    return Group(line("Working of the credits", "bold"), *lines) if lines else None


def settlement(results: Results) -> Group | None:
    if not len(results["settlement"]):
        return None
    totals = {"Load payments": load_payments(results), "Surplus": surplus(results), "Uplift": uplift(results)}
    largest = sorted(uplift_by_item(results).items(), key=lambda pair: -pair[1])
    rows = [(name, figure(amount)) for name, amount in totals.items()]
    rows += [(f"  {title(item)}", figure(amount)) for item, amount in largest]
    return table("Settlement", ("Total", "Amount ($)"), rows, note="The statement command prints each bill.")
