"""Splits MATLAB text into statements, without comments and with their line numbers."""

import re
from collections.abc import Iterator

CONTINUED = "\f"  # stands for `...` and its line break: a blank that still counts as a line

# A quote right after a name or a bracket is a transpose, and starts no string.
_STRING = r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\""""
_STRING_OR_COMMENT = re.compile(rf"{_STRING}|([%#]|\.\.\.).*")
_MARK = re.compile(rf"{_STRING}|[\[\](){{}};,]")
# Nearly all of a large file is rows of numbers and lines of comment. A run of either is taken in one step.
_RUN_OR_LINE = re.compile(r"(?:[ \t]*+[-\d][-+.\deE \t;,]*+\n)++|(?:[ \t]*+%(?![^\S\n]*[{}]).*+\n)++|.*\n", re.ASCII)
_BRACKETS = "[](){}"


class LineError(Exception):
    """A fault in the file. Line 0 is the file as a whole."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line, self.cause = line, cause


def statements(text: str) -> Iterator[tuple[int, str]]:
    """Each statement and the line on which it starts. Line breaks inside brackets are kept.

    >>> list(statements("a = 1; b = [1 2 % one\\n3 4];"))
    [(1, 'a = 1'), (1, 'b = [1 2 \\n3 4]')]
    """
    parts: list[str] = []
    depth, first = 0, 1
    for number, line, ending in _code_lines(text):
        if depth and not any(map(line.__contains__, _BRACKETS)):  # rows of a matrix
            parts.append(line + ending)
            continue
        start = 0
        if not depth and not "".join(parts).strip():
            parts, first = [], number
        for mark in _MARK.finditer(line):
            depth += (mark[0] in "[({") - (mark[0] in "])}")
            if depth < 0:
                raise LineError(number, f"this {mark[0]} closes nothing.")
            if not depth and mark[0] in ";,":
                yield from _finished(first, [*parts, line[start : mark.start()]])
                parts, first, start = [], number, mark.end()
        parts.append(line[start:] + ending)
        if not depth and ending == "\n":
            yield from _finished(first, parts)
            parts = []
    if depth:
        raise LineError(first, "a bracket that opens here is never closed. Is the file cut short?")
    yield from _finished(first, parts)


def _finished(line: int, parts: list[str]) -> Iterator[tuple[int, str]]:
    if statement := "".join(parts).strip():
        yield line, statement


def _lines(text: str) -> Iterator[tuple[int, str, int]]:
    """Each line or run of lines, between its number and how many lines it is."""
    number = 1
    for run in _RUN_OR_LINE.findall(text.replace(CONTINUED, " ") + "\n"):
        for line in run[:-1].split("\n") if "..." in run else [run[:-1]]:
            count = line.count("\n") + 1
            yield number, line, count
            number += count


def _code_lines(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line's number, its code, and how it ends."""
    blocks: list[int] = []  # where the open block comments began
    for number, line, count in _lines(text):
        code, percent, comment = line.partition("%")
        if percent and not code.strip():
            if comment.strip() == "{":
                blocks.append(number)
            elif comment.strip() == "}" and blocks:
                blocks.pop()
            yield number, "", CONTINUED * count  # a line of comment does not end a continued one
        elif blocks:
            yield number, "", CONTINUED * count
        elif "'" in code or '"' in code or "..." in code or "#" in code:
            end = next((match for match in _STRING_OR_COMMENT.finditer(line) if match[1]), None)
            yield number, line[: end.start()] if end else line, CONTINUED if end and end[1] == "..." else "\n"
        else:
            yield number, code, "\n"
    if blocks:
        raise LineError(blocks[0], "the block comment that opens here is never closed.")
