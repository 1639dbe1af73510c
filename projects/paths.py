"""Paths as people type them."""

import os
from pathlib import Path


def typed_path(path: str | Path) -> Path:
    """With `~` expanded, which Windows shells leave to the program. An unknown `~name` stays, where pathlib raises."""
    return Path(os.path.expanduser(path))
