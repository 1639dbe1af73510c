"""What the system says of a file that it cannot read or write, as a message for a person."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from workbench.case import CaseError


@contextmanager
def explaining_failure(path: Path, verb: Literal["read", "written", "made"]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CaseError(f"{path} cannot be {verb}: {error.strerror or error}.") from None
