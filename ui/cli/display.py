"""Whether the window can open. On Linux, Qt aborts the process if it cannot, so this is asked first."""

import ctypes
import os
import re
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

APT_PACKAGES = (
    "libdbus-1-3 libegl1 libfontconfig1 libgl1 libglib2.0-0 libx11-xcb1 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-keysyms1 libxcb-randr0 libxcb-shape0 libxcb-sync1 libxcb-xfixes0 libxcb-xkb1 libxkbcommon-x11-0 "
    "libwayland-client0 libwayland-cursor0"
)
DNF_PACKAGES = (
    "dbus-libs fontconfig glib2 libglvnd-egl libglvnd-glx libwayland-client libwayland-cursor libX11-xcb "
    "libxkbcommon-x11 xcb-util-cursor xcb-util-keysyms xcb-util-wm"
)
WITHOUT_A_WINDOW = "The other commands need no window. Try: lmp-workbench solve fast-start"


def display_problem() -> str:
    """What stops the window from opening and what to do about it, or nothing."""
    problem = _platform_problem() if sys.platform == "linux" else ""
    if not problem:
        try:
            import_module("PySide6.QtWidgets")
        except ImportError as error:
            problem = _missing_library(error)
    return problem and f"{problem}\n{WITHOUT_A_WINDOW}"


def _platform_problem() -> str:
    """Qt takes the first of its platforms that works."""
    chosen = [name.partition(":")[0] for name in os.environ.get("QT_QPA_PLATFORM", "").split(";") if name]
    checks = {"xcb": _x11_problem, "wayland": _wayland_problem}
    if not set(chosen) <= checks.keys():  # such as offscreen, which needs no display
        return ""
    variables = {"xcb": "DISPLAY", "wayland": "WAYLAND_DISPLAY"}
    problems = [checks[name]() for name in chosen or checks if os.environ.get(variables[name])]
    if not problems:
        return "There is no display to open the window on. Run it from a desktop, or connect with ssh -X."
    return problems[0] if all(problems) else ""


def _x11_problem() -> str:
    if problem := _plugin_problem("libqxcb.so"):
        return problem
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open if it works: an X server may reset when its only client leaves.
    return _no_answer("DISPLAY") if xcb.xcb_connection_has_error(connection) else ""


def _wayland_problem() -> str:
    socket = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ["WAYLAND_DISPLAY"])
    return _plugin_problem("libqwayland*.so") if socket.exists() else _no_answer("WAYLAND_DISPLAY")


def _plugin_problem(pattern: str) -> str:
    """Loading a plugin fails, without harm, if a library that it needs is missing."""
    spec = find_spec("PySide6")
    plugins = Path(spec.origin).parent.glob(f"Qt/plugins/platforms/{pattern}") if spec and spec.origin else ()
    try:
        for plugin in plugins:
            ctypes.CDLL(str(plugin))
    except OSError as error:
        return _missing_library(error)
    return ""


def _no_answer(variable: str) -> str:
    return f"The display {variable}={os.environ[variable]} does not answer. Run it from a desktop, or use ssh -X."


def _missing_library(error: Exception) -> str:
    if not (library := re.match(r"(\S+\.so[.\d]*): cannot open", str(error))):
        return f"Qt could not be loaded: {error}\nReinstall it with: pip install --force-reinstall PySide6-Essentials"
    return (
        f"The window needs system libraries that are not installed, such as {library[1]}.\n"
        f"  Debian, Ubuntu:  sudo apt install {APT_PACKAGES}\n"
        f"  Fedora, RHEL:    sudo dnf install {DNF_PACKAGES}"
    )
