"""Writes an export. Both functions can be jobs for the worker, and raise `CaseError` if they cannot write."""

from pathlib import Path

from projects.failures import explaining_failure
from projects.replacing import replacing
from projects.writers import write_case
from ui.report.request import Request
from workbench import Case, CaseError, Progress, clear
from workbench.results import Results


def export_case(case: Case, results: Results | None, path: Path, progress: Progress) -> None:
    """The case as .json; or with its results, which are found if not given, as .xlsx or a folder of CSV."""
    _check_folder(path)
    if path.suffix.lower() == ".json":
        write_case(case, path)
    else:
        write_case(case, path, results or clear(case, progress))


def export_study(request: Request, results: Results | None, path: Path, progress: Progress) -> None:
    """A case study as .pdf or .html."""
    _check_folder(path)
    # Only a case study needs Qt.
    from ui.report.document import as_html, compose
    from ui.report.drawing import on_paper
    from ui.report.opening import made_by
    from ui.report.pdf import as_pdf
    from ui.report.study import conduct

    study = conduct(request, results, progress)
    progress(0.99, "Drawing the figures")
    render = as_pdf if path.suffix.lower() == ".pdf" else as_html
    with on_paper():
        content = render(compose(study), request.title, made_by(study.case))
    with explaining_failure(path, "written"), replacing(path) as draft:
        draft.write_bytes(content)


def _check_folder(path: Path) -> None:
    """Before the solving, which can take minutes."""
    if path.suffix and not path.parent.is_dir():
        raise CaseError(f"{path} cannot be written: there is no folder {path.parent}.")
