"""The text of a file, whatever it was saved as."""

import codecs
from pathlib import Path

from projects.limits import LARGEST_FILE_MB
from workbench.case import CaseError


def read_text(path: Path) -> str:
    """Decodes by the byte-order mark; without one, as UTF-8 or else the Western Windows code page."""
    if (megabytes := path.stat().st_size / 1e6) > LARGEST_FILE_MB:
        raise CaseError(f"{path.name} is {megabytes:,.0f} MB, over the limit of {LARGEST_FILE_MB} MB.")
    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise CaseError(f"{path.name} is not a text file.")
    if not text or text.isspace():
        raise CaseError(f"{path.name} is empty.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
