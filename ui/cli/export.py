"""The `export` command: what is written follows from the ending of its name."""

import os
from pathlib import Path

from projects import load_case
from projects.lessons import BUNDLED
from ui.cli.terminal import progress_bar
from ui.report.exporting import export_case, export_study
from ui.report.request import SECTIONS, STUDY_ENDINGS, Request
from workbench import CaseError
from workbench.case.problems import suggest


def export_to(
    target: Path,
    source: str,
    changes: dict[str, str],
    scenario: str | None,
    sections: list[str],
    place: tuple[str, int | None, str],
) -> None:
    """`place` is the market, interval and bus that a case study looks at."""
    ending = target.suffix.lower()
    if ending not in (*STUDY_ENDINGS, ".json", ".xlsx", "") and not target.is_dir():
        raise CaseError(
            f"{target.name!r} must end in .pdf, .html, .xlsx or .json, or have no ending for a folder of CSV."
        )
    if os.path.exists(source) and os.path.exists(target) and target.samefile(source):
        raise CaseError(f"{target} is the case itself. Choose another name.")
    if ending not in STUDY_ENDINGS and (sections or any(place)):
        raise CaseError("--section, --market, --interval and --bus are for a case study: a .pdf or .html file.")
    for name in sections:
        if name not in SECTIONS:
            raise CaseError(
                f"There is no section {name!r}.{suggest(name, SECTIONS)} Choose from: {', '.join(SECTIONS)}."
            )
    case = load_case(source, changes, scenario)
    with progress_bar() as bar:
        progress = bar or (lambda share, text: None)
        if ending in STUDY_ENDINGS:
            base = load_case(source, changes) if scenario else case
            title = case.setting("title") or (BUNDLED[source].title if source in BUNDLED else Path(source).stem)
            # The title and notes are in plain view, so they are not listed among the changes.
            listed = {key: value for key, value in changes.items() if key not in ("title", "notes")}
            chosen = tuple(sections or SECTIONS)
            request = Request(base, title, case.setting("notes") or "", scenario or "", listed, chosen, *place)
            export_study(request, None, target, progress)
        else:
            export_case(case, None, target, progress)
    print(f"Wrote {target}.")
