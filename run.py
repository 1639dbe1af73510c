"""Starts LMP Workbench, first installing it into a private environment (.venv) if need be.

python run.py                    opens the window
python run.py solve fast-start   any lmp-workbench command
python run.py test               runs the tests; further arguments go to pytest
"""

# Only the standard library, and syntax that an old Python can read far enough to be told that it is too old.
from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "installed.txt"

NO_ENVIRONMENT = (
    "The private environment could not be made: see the lines above. This folder must be writable, "
    "and Debian and Ubuntu need: sudo apt install python3-venv"
)
NOT_INSTALLED = (
    "The libraries could not be installed: see the lines above. The first run needs the internet, 1 GB of disk "
    "and a 64-bit Python. Run this again to retry, or delete the .venv folder to start afresh."
)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        versions = (*OLDEST_PYTHON, *sys.version_info[:2])
        sys.exit("LMP Workbench needs Python {}.{} or later, and this is {}.{}. See python.org.".format(*versions))
    testing = arguments[:1] == ["test"]
    install(".[dev]" if testing else ".")
    if testing:
        return subprocess.call([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    # -P: a folder of the user's own called `projects` or `ui` must not be imported.
    command = [str(PYTHON), "-P", "-m", "ui.cli", *arguments]
    if os.name == "posix":
        os.execv(command[0], command)
    return subprocess.call(command)


def install(target: str) -> None:
    """Does nothing unless the pins have changed or the folder has moved."""
    wanted = fingerprint()
    installed = STAMP.read_text().split() if STAMP.exists() and PYTHON.exists() else []
    if installed in ([wanted, target], [wanted, ".[dev]"]):
        return
    print("Setting up LMP Workbench in .venv. This takes a minute or two, once.", file=sys.stderr, flush=True)
    if not installed:
        run_step([sys.executable, "-m", "venv", str(ENVIRONMENT)], NO_ENVIRONMENT)
    STAMP.unlink(missing_ok=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    run_step([*pip, "--constraint", "constraints.txt", "--editable", target], NOT_INSTALLED)
    STAMP.write_text(f"{wanted} {target}\n")


def fingerprint() -> str:
    pins = b"".join((ROOT / name).read_bytes() for name in ("constraints.txt", "pyproject.toml"))
    return hashlib.sha256(os.fsencode(ROOT) + pins).hexdigest()


def run_step(command: list[str], advice: str) -> None:
    """Its output goes to standard error, because standard output is for results."""
    try:
        failed = subprocess.call(command, cwd=ROOT, stdout=sys.stderr)
    except OSError as error:
        sys.exit(f"{error}\n{advice}")
    if failed:
        sys.exit(advice)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
