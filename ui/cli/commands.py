"""The commands and their options. Each imports what is slow only once it runs, so that help and refusals are quick."""

import json
import os
from pathlib import Path
from typing import Annotated

import typer

import workbench
from projects import load_case
from projects.lessons import BUNDLED
from ui.cli.options import Changes, Force, Market, Scenario, Source, parse_changes, parse_name
from ui.cli.targets import check_free
from ui.cli.terminal import FAILED, print_notes, progress_bar, stop
from ui.report.request import SECTIONS
from workbench import CaseError
from workbench.case.problems import suggest

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,  # plain help appears in half the time
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    subcommand_metavar="[PROJECT | COMMAND ...]",
)


def command_names() -> list[str]:
    return [str(command.name) for command in app.registered_commands]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"lmp-workbench {workbench.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Clear, price and settle an electricity market by PJM's rules. With no command, opens the window.

    Try: lmp-workbench solve fast-start
    """


@app.command("open")
def open_window(
    project: Annotated[str | None, typer.Argument(metavar="[PROJECT]", help="A project, case or example.")] = None,
) -> None:
    """Open the window. The word 'open' may be left out."""
    from ui.cli.display import display_problem

    if project and project not in BUNDLED and not os.path.exists(project):
        hint = suggest(project, [*command_names(), *BUNDLED])
        raise CaseError(f"There is no file, command or example {project!r}.{hint}")
    if problem := display_problem():
        stop(FAILED, *problem.splitlines())
    from ui.app import run

    raise typer.Exit(run(project))


@app.command("solve")
def solve(
    source: Source,
    as_json: Annotated[bool, typer.Option("--json", help="Print every result table as JSON.")] = False,
    changes: Changes = None,
    scenario: Scenario = None,
    check: Annotated[bool, typer.Option("--audit", help="Recheck the results apart from the model.")] = False,
) -> None:
    """Clear a case, and print a summary or all the results.

    The case itself is never changed. Exit status: 0 cleared (shortages included), 1 no solution or a failed
    audit, 2 bad input.
    """
    case = load_case(source, parse_changes(changes), scenario)
    with progress_bar() as progress:
        results = workbench.clear(case, progress)
    if as_json:
        print(json.dumps(results.to_dict(), ensure_ascii=False, allow_nan=False))
    else:
        from ui.cli.summary import print_summary

        print_summary(case, results, scenario)
    if check:
        from workbench.audit import audit

        if faults := audit(case, results):
            stop(FAILED, "The audit failed:", *faults)
        print_notes(["The audit passed."])


@app.command("explain")
def explain(
    source: Source,
    bus: Annotated[str | None, typer.Option(metavar="NAME", help="Explain its LMP. Left out: the dearest.")] = None,
    product: Annotated[
        str, typer.Option(metavar="NAME", help="Explain a reserve product's price, or regulation's.")
    ] = "",
    zone: Annotated[str | None, typer.Option(metavar="NAME", help="The product's zone. Left out: RTO.")] = None,
    market: Market = "",
    interval: Annotated[int, typer.Option(metavar="N", help="Counted from 1.")] = 1,
    run: Annotated[str, typer.Option(metavar="NAME", help="pricing or dispatch.")] = "pricing",
    as_json: Annotated[bool, typer.Option("--json", help="Print the explanation as JSON.")] = False,
    changes: Changes = None,
    scenario: Scenario = None,
) -> None:
    """Say why a price is what it is: what would move for one more MW."""
    if bus is not None and (product or zone):
        raise CaseError("Give --bus for an LMP, or --product and --zone for a reserve price, but not both.")
    if zone and not product:
        raise CaseError("--zone needs --product: synchronized, non_synchronized, secondary or regulation.")
    case = load_case(source, parse_changes(changes), scenario)
    from ui.cli.explanation import explain_asked, print_explanation

    with progress_bar() as progress:
        explanation = explain_asked(case, parse_name(market), interval, bus or zone, parse_name(product), run, progress)
    print_explanation(explanation, as_json)


@app.command("statement")
def statement(
    source: Source,
    participant: Annotated[str | None, typer.Argument(metavar="[PARTICIPANT]", help="Left out: everyone.")] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print the lines as CSV.")] = False,
    changes: Changes = None,
    scenario: Scenario = None,
) -> None:
    """Clear and settle a case, and print participants' statements."""
    case = load_case(source, parse_changes(changes), scenario)
    with progress_bar() as progress:
        results = workbench.clear(case, progress)
    from ui.cli.statements import print_statements

    print_statements(results, participant, as_csv)
    print_notes(notice.text for notice in results.notices)


@app.command("export")
def export(
    source: Source,
    target: Annotated[Path, typer.Argument(metavar="OUT", help="A .pdf, .html, .xlsx or .json file, or a folder.")],
    changes: Changes = None,
    scenario: Scenario = None,
    sections: Annotated[
        list[str] | None,
        typer.Option("--section", metavar="NAME", help=f"Keep only these of: {', '.join(SECTIONS)}."),
    ] = None,
    market: Market = "",
    interval: Annotated[int | None, typer.Option(metavar="N", help="To explain. Left out: the dearest.")] = None,
    bus: Annotated[str, typer.Option(metavar="NAME", help="To explain. Left out: the dearest.")] = "",
) -> None:
    """Write a case study, a workbook, CSV files or the case.

    By OUT's ending: a case study as .pdf or .html; the case as .json; the case and its results as .xlsx, or with
    no ending as a folder of CSV. OUT is replaced once the new one is complete.
    """
    from ui.cli.export import export_to

    export_to(target, source, parse_changes(changes), scenario, sections or [], parse_name(market), interval, bus)


@app.command("import")
def import_case(
    source: Source,
    target: Annotated[Path, typer.Argument(metavar="PROJECT.lmpw", help="The project to make.")],
    changes: Changes = None,
    force: Force = False,
    add: Annotated[bool, typer.Option("--add", help="Add Data Miner load or LMPs to an existing project.")] = False,
) -> None:
    """Make a project from any readable case."""
    from ui.cli.importing import add_to_project, make_project

    if add:
        add_to_project(Path(source).expanduser(), target, parse_changes(changes))
    else:
        make_project(source, target, parse_changes(changes), force)


@app.command("template")
def template(
    target: Annotated[Path, typer.Argument(metavar="OUT.xlsx", help="The workbook to make.")], force: Force = False
) -> None:
    """Write a workbook to fill in with your own market."""
    from projects.writers.template import write_template

    check_free([target], force)
    write_template(target)
    print(f"Wrote {target}. Type over its made-up rows, then solve or import it.")


@app.command("sweep")
def sweep(
    source: Source,
    varied: Annotated[
        list[str], typer.Option("--vary", metavar="KEY=FROM:TO:STEP", help="Or KEY=A,B,C. Give it once or twice.")
    ],
    target: Annotated[Path, typer.Option("--out", metavar="FILE.csv", help="The table to write, or replace.")],
    changes: Changes = None,
    scenario: Scenario = None,
    market: Market = "",
    cluster: Annotated[str | None, typer.Option(metavar="ADDRESS", help="A dask scheduler to run on.")] = None,
) -> None:
    """Clear a case at each value of one or two keys, on every core.

    At most 10,000 points. Ctrl+C stops it, and keeps the points that have finished.
    """
    from ui.cli.sweep import plan, run_sweep

    planned = plan(source, varied, parse_changes(changes), scenario)
    raise typer.Exit(run_sweep(planned, source, target, parse_name(market), cluster))


@app.command("examples")
def examples(
    folder: Annotated[Path | None, typer.Argument(metavar="[FOLDER]", help="Where to write them.")] = None,
    force: Force = False,
) -> None:
    """List the bundled examples and lessons, or write them out as projects."""
    if folder:
        from ui.cli.importing import write_examples

        write_examples(folder, force)
        return
    width = max(map(len, BUNDLED))
    for example in BUNDLED.values():
        print(f"{example.name:{width}}  {example.summary}")
