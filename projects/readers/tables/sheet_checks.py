"""Looks into a sheet's XML for what calamine would pass over in silence."""

import re
import zlib
from pathlib import Path
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

from projects.limits import LARGEST_FILE_MB, check_sheet_extent
from workbench.case import CaseError

_ERROR_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*\bt=["']e["'][^<>]*>""")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]+\d+)""")


def check_sheet(path: Path, name: str) -> None:
    """Refuses a cell such as #DIV/0!, which would be read as blank and take its column's default."""
    try:
        with ZipFile(path) as book:
            xml = _unpacked(book, _member_of(book, name))
    except (BadZipFile, KeyError, RuntimeError, zlib.error, ElementTree.ParseError):
        raise CaseError(f"{path.name} is damaged: its sheet {name!r} cannot be read.") from None
    check_sheet_extent(f"{path.name}, sheet {name!r}", xml)
    if cell := _ERROR_CELL.search(xml):
        address = _ADDRESS.search(cell[0])
        place = f"cell {address[1].decode()}" if address else "a cell"
        raise CaseError(f"{path.name}, sheet {name!r}: {place} holds a formula's error instead of a value.")


def _member_of(book: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(_unpacked(book, "xl/workbook.xml")).iterfind(".//{*}sheet")
    ids = {sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")}
    links = ElementTree.fromstring(_unpacked(book, "xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.get("Target", "") for link in links}[ids[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _unpacked(book: ZipFile, member: str) -> bytes:
    if (megabytes := book.getinfo(member).file_size / 1e6) > LARGEST_FILE_MB:
        raise CaseError(f"A part of {book.filename} unpacks to {megabytes:,.0f} MB, over {LARGEST_FILE_MB} MB.")
    return book.read(member)
