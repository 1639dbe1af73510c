"""From a case, and its results, to a file or a folder that opens again as that case."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from projects.failures import explaining_failure
from projects.paths import typed_path
from projects.replacing import replacing
from projects.writers.csv_folder import write_folder
from projects.writers.sheets import case_sheets, result_sheets
from workbench.case import Case, CaseError

if TYPE_CHECKING:
    from workbench.results import Results

__all__ = ["write_case"]


def write_case(case: Case, path: str | Path, results: "Results | None" = None) -> None:
    """By the path's ending: `.json` (the case alone), `.xlsx`, or else a folder of CSV.

    The target is replaced only once the export is complete. Raises `CaseError` if it cannot be written.
    """
    path = typed_path(path)
    try:
        with explaining_failure(path, "written"):
            _write(case, path, results)
    except UnicodeEncodeError:
        raise CaseError(f"{path} cannot be written: a cell holds a character that is not text.") from None


def _write(case: Case, path: Path, results: "Results | None") -> None:
    if path.suffix.lower() == ".json":
        with replacing(path) as draft:
            draft.write_text(_json_text(case), encoding="utf-8")
        return
    outputs = result_sheets(results) if results else []
    if path.suffix.lower() == ".xlsx":
        from projects.writers.workbook import write_workbook

        write_workbook(path, case_sheets(case), outputs)
    else:
        write_folder(path, case_sheets(case), outputs)


def _json_text(case: Case) -> str:
    """A row to a line, for reading and comparing."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    parts = []
    for name, part in case.to_dict().items():
        if isinstance(part, list):
            rows = ",\n    ".join(map(encode, part))
            parts.append(f'  "{name}": [\n    {rows}\n  ]')
        else:
            parts.append(f'  "{name}": {encode(part)}')
    return "{\n" + ",\n".join(parts) + "\n}\n"
