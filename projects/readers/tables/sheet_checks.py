"""Looks into a sheet's XML for what calamine would pass over in silence, or would run out of memory on."""

import io
import re
import zlib
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

from projects.limits import check_size
from workbench.case import CaseError

MOST_BLANK_CELLS = 5_000_000  # or 50 for each filled one, if that is more

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c(\s[^<>]*)?(?<!/)>(?!</)")
_ERROR_CELL = re.compile(rb"""<(?:\w+:)?c(\s[^<>]*\bt=["']e["'][^<>]*)>""")
_FORMULA_CELL = re.compile(
    rb"<(?:\w+:)?c(\s[^<>]*)?>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?"
)
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
_ADDRESS = re.compile(rb"""\br=["']([A-Za-z]{1,9})(\d{1,12})""")


def check_sheet(data: bytes, file: str, name: str) -> None:
    """Refuses a cell such as #DIV/0!, which would be read as blank and take its column's default."""
    try:
        with ZipFile(io.BytesIO(data)) as book:
            contents = _unpacked(book, "xl/workbook.xml", file)
            xml = _unpacked(book, _member_of(book, contents, name, file), file)
    except CaseError:
        raise
    except (BadZipFile, LookupError, RuntimeError, ValueError, EOFError, zlib.error, ElementTree.ParseError):
        raise CaseError(f"{file} is damaged: its sheet {name!r} cannot be read.") from None
    place = f"{file}, sheet {name!r}"
    if cell := _ERROR_CELL.search(xml):
        raise CaseError(f"{place}: {_named(cell[1])} holds a formula's error instead of a value.")
    _check_formulas(xml, place, bool(_NEVER_CALCULATED.search(contents)))
    _check_extent(xml, place)


def _check_formulas(xml: bytes, place: str, never_calculated: bool) -> None:
    """Programs that write formulas without working them out save no value, or a 0."""
    for cell in _FORMULA_CELL.finditer(xml):
        attributes, value = cell[1] or b"", cell[2]
        is_empty_text = value == b"" and b'"str"' in attributes and not never_calculated
        if (not value and not is_empty_text) or (never_calculated and value == b"0"):
            raise CaseError(
                f"{place}: {_named(attributes)} holds a formula that was saved without its value. "
                "Open the workbook in a spreadsheet, recalculate and save it."
            )


def _check_extent(xml: bytes, place: str) -> None:
    """Calamine sets aside every cell up to the last row and the last column."""
    filled, lowest, widest = 0, (0, b""), (0, b"", b"")
    for cell in _FILLED_CELL.finditer(xml):
        if address := _ADDRESS.search(cell[1] or b""):
            filled += 1
            lowest = max(lowest, (int(address[2]), address[0]))
            widest = max(widest, (len(address[1]), address[1].upper(), address[0]))
    columns = sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(widest[1])))
    if lowest[0] * columns > max(MOST_BLANK_CELLS, 50 * filled):
        corners = " and ".join(dict.fromkeys([_named(lowest[1]), _named(widest[2])]))
        raise CaseError(f"{place} reaches as far as {corners}, and is nearly all blank. Delete the stray cells.")


def _named(attributes: bytes) -> str:
    address = _ADDRESS.search(attributes)
    return f"cell {(address[1] + address[2]).decode()}" if address else "a cell"


def _member_of(book: ZipFile, contents: bytes, name: str, file: str) -> str:
    sheets = ElementTree.fromstring(contents).iterfind(".//{*}sheet")
    ids = {sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")}
    links = ElementTree.fromstring(_unpacked(book, "xl/_rels/workbook.xml.rels", file))
    target = {link.get("Id"): link.get("Target", "") for link in links}[ids[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _unpacked(book: ZipFile, member: str, file: str) -> bytes:
    check_size(f"A part of {file} unpacks to", book.getinfo(member).file_size)
    return book.read(member)
