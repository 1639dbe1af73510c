"""The text of a file, whatever it was saved as."""

import codecs
import re
from pathlib import Path

from projects.limits import check_size
from workbench.case import CaseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16's, with which it starts
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp1253", "cp932", "gb18030", "cp949"]
_FENCED = re.compile(r"(\s*)```\w*[ \t]*([\r\n].*[\r\n])```\s*", re.DOTALL)
_CLEARLY_BETTER = 0.05  # in charset-normalizer's measure of mess. A few accents fit many code pages


def read_text(path: Path) -> str:
    return with_line_feeds(decode(read_bytes(path), path.name)[0])


def with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_bytes(path: Path) -> bytes:
    check_size(f"{path.name} is", path.stat().st_size)
    return path.read_bytes()


def decode(data: bytes, name: str) -> tuple[str, str]:
    """The text, and the code page if one had to be guessed."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    guessed = ""
    try:
        text = data.decode(marked or _unmarked_unicode(data))
    except UnicodeDecodeError:
        if marked not in (None, "utf-8-sig") or b"\0" in data:
            raise CaseError(f"{name} is not a text file, or is cut short.") from None
        _refuse_mixed_encodings(data, name, bool(marked))
        guessed = _code_page(data)
        text = data.decode(guessed, errors="replace")
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # a second mark, and DOS's end of file
    if "\0" in text:
        raise CaseError(f"{name} is not a text file.")
    text = unfenced(text)
    if not text or text.isspace():
        raise CaseError(f"{name} is empty.")
    return text, guessed


def unfenced(text: str) -> str:
    """Without the Markdown fence that it was copied with. Its lines keep their numbers."""
    return fenced[1] + fenced[2] if (fenced := _FENCED.fullmatch(text)) else text


def guess_notice(name: str, code_page: str) -> str:
    return f"{name} marks no encoding, and was read as {code_page}. If names look wrong, save it as UTF-8."


def _refuse_mixed_encodings(data: bytes, name: str, marked: bool) -> None:
    """A code page would garble the lines that are UTF-8. Text in a code page is almost never valid UTF-8."""
    lines = [(number, line) for number, line in enumerate(data.splitlines(), 1) if not line.isascii()]
    bad = [number for number, line in lines if line.decode(errors="ignore").encode() != line]
    readable = b"".join(line for _, line in lines).decode(errors="ignore")
    stray_bytes = sum(len(line) for _, line in lines) - len(readable.encode())
    sound_letters = len(readable) - len(readable.encode("ascii", errors="ignore"))
    if marked or len(bad) <= len(lines) / 2 or stray_bytes <= sound_letters:
        raise CaseError(f"{name}, line {bad[0]}: this line is not UTF-8, as the rest is. Save the file as UTF-8 again.")


def _unmarked_unicode(data: bytes) -> str:
    """In UTF-16 every other byte of Latin text is zero."""
    even, odd = data[:2000:2], data[1:2000:2]
    if len(data) < 8:
        return "utf-8"
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else "utf-8"


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500])
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    mess = {page: match.chaos for match in matches for page in match.could_be_from_charset}
    good = (page for page in _CODE_PAGES if page in mess and mess[page] <= min(mess.values()) + _CLEARLY_BETTER)
    return next(good, _CODE_PAGES[0])
