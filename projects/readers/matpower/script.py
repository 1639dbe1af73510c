"""The data that a MATPOWER file sets. Every statement is understood, listed as left out, or refused."""

import re
from dataclasses import dataclass, field

from projects.readers.matpower.arithmetic import Matrix, Workspace
from projects.readers.matpower.statements import CONTINUED, LineError, statements

MATRICES = ("bus", "gen", "branch", "gencost", "dcline")

_FUNCTION = re.compile(r"function\b\s*(\[?\s*(?P<one>\w+)\s*\]?\s*=|(?P<several>\[))?")
_COLUMN_NAMES = re.compile(r"define_constants|\[[\w\s,~]*\]\s*=\s*idx_\w+(\(\))?")
_ASSIGNMENT = re.compile(r"([A-Za-z][\w.]*)\s*(\([^=]*\))?\s*=(?!=)\s*")
_ROW_AFTER_ROW = re.compile(r";[^\S\n]*\S")
_LONG_MATRIX = 100  # lines
_ENDINGS = ("end", "endfunction", "return")


@dataclass
class Script:
    prefix: str = "mpc."  # what the case's fields begin with: nothing in version 1 files
    workspace: Workspace = field(default_factory=Workspace)
    unused: list[str] = field(default_factory=list)  # fields that a case has no place for
    applied: list[int] = field(default_factory=list)  # lines whose statements changed the matrices
    lines: dict[str, int] = field(default_factory=dict)  # where each name was last set

    def line_of(self, name: str) -> int:
        return self.lines.get(self.prefix + name, 0)

    def matrix(self, name: str) -> Matrix | None:
        return self.workspace.matrices.get(self.prefix + name)

    def number(self, name: str) -> float | None:
        return self.workspace.numbers.get(self.prefix + name)


def read_script(text: str) -> Script:
    script, ended = Script(), False
    for place, (line, statement) in enumerate(statements(text)):
        if statement in _ENDINGS:
            ended = True
        elif place == 0 and (function := _FUNCTION.match(statement)):
            script.prefix = "" if function["several"] else f"{function['one'] or 'mpc'}."
            if function["one"] == "chgtab":
                raise LineError(line, "this is a table of changes (chgtab), not a case. Open the case itself.")
        elif not _COLUMN_NAMES.fullmatch(statement):
            try:
                if ended:
                    raise ValueError
                _assign(script, line, statement)
            except (ValueError, ArithmeticError, RecursionError):
                cause = "is not plain data or arithmetic, and files are never run. Save the case again with savecase."
                raise LineError(line, f"{_shown(statement)} {cause}") from None
    return script


def _assign(script: Script, line: int, statement: str) -> None:
    if not (assignment := _ASSIGNMENT.match(statement)):
        raise ValueError
    name, cells, value = assignment[1], assignment[2], statement[assignment.end() :]
    workspace, part = script.workspace, name.removeprefix(script.prefix)
    in_case = name.startswith(script.prefix)
    if not cells:
        script.lines[name] = line
    if cells:
        workspace.assign_cells(name + cells, value)
        script.applied.append(line)
    elif in_case and part in MATRICES:
        if not (value.startswith("[") and value.endswith("]")):
            raise ValueError
        line += statement.count(CONTINUED, 0, assignment.end())
        workspace.matrices[name] = _plain_matrix(line, value[1:-1]) or _read_matrix(workspace, name, line, value[1:-1])
    elif in_case and part != "baseMVA" and value.startswith(("[", "{", "'", '"')):
        workspace.numbers.pop(name, None)
        if part != "version" and value.strip("[]{} \n\t"):
            script.unused.append(name)
    else:
        workspace.numbers[name] = workspace.number(value)


def _plain_matrix(line: int, text: str) -> Matrix | None:
    """A long matrix of plain numbers, a row a line, which NumPy reads three times as fast. None for any other."""
    if text.count("\n") < _LONG_MATRIX or CONTINUED in text or _ROW_AFTER_ROW.search(text):
        return None
    import numpy as np  # a small file is refused sooner without it

    rows = text.replace(";", " ").replace(",", " ").split("\n")
    lines = [number for number, row in enumerate(rows, line) if row.strip()]
    try:
        return Matrix(np.loadtxt(rows, comments=None, ndmin=2).tolist(), lines) if lines else None
    except ValueError:
        return None


def _read_matrix(workspace: Workspace, name: str, line: int, text: str) -> Matrix:
    matrix = Matrix([], [])
    for physical_line in text.replace(",", " ").split("\n"):
        for row in physical_line.split(";"):
            breaks = row.count(CONTINUED)
            if cells := row.split():
                start = line + (breaks and row.count(CONTINUED, 0, row.index(cells[0])))
                try:
                    matrix.rows.append(list(map(float, cells)))
                except ValueError:
                    matrix.rows.append([_read_cell(workspace, name, start, cell) for cell in cells])
                matrix.lines.append(start)
            line += breaks
        line += 1
    return matrix


def _read_cell(workspace: Workspace, name: str, line: int, cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        try:
            return workspace.number(cell)
        except (ValueError, ArithmeticError, RecursionError):
            raise LineError(line, f"{_shown(cell)} in {name} is not a number.") from None


def _shown(text: str) -> str:
    text = " ".join(text[:200].split())
    return repr(text if len(text) <= 70 else text[:67] + "...")
