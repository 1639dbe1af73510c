"""Reads an RTS-GMLC folder as the operating day that the `start` setting names."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.readers.rts_gmlc.series import Series
from projects.readers.rts_gmlc.system import System
from projects.readers.rts_gmlc.units import START_UP_MIN
from workbench.case import Case
from workbench.case.clock import start_of

NOTICES = (
    "Left out of RTS-GMLC: flexible ramping reserve, synchronous condensers, reactive power, outage rates, emissions, "
    "shutdown costs, and the storage of the hydro and concentrating solar plants, which follow their series.",
    "RTS-GMLC has no initial conditions or regulation offers. Turbines and oil units begin off and the rest on, at any "
    "output. Thermal units offer five minutes of ramp as regulation, at no cost, against the greater of the upward "
    "and downward requirements.",
    "RTS-GMLC has no times to start: its start times are times since shutdown, which select the start-up cost. "
    f"Assumed: {START_UP_MIN['CT']:g} minutes for turbines, so that they can hold offline reserve, "
    f"{START_UP_MIN['CC'] / 60:g} hours for combined cycles, {START_UP_MIN['STEAM'] / 60:g} for steam and "
    f"{START_UP_MIN['NUCLEAR'] / 60:g} for nuclear.",
    "RTS-GMLC's spinning reserve has no extended step: PJM's is sized for a far larger system. "
    "The synchronized_extension_mw setting is 0.",
)


def read(folder: Path, settings: Mapping[str, Any]) -> Case:
    series = Series(folder, settings)
    tables = {name: rows for name, rows in System(folder, series).tables.items() if rows}
    title = f"RTS-GMLC, {start_of(series.horizon).date()}"
    return Case({"title": title, "synchronized_extension_mw": 0.0} | series.horizon.settings, tables, NOTICES)


def find_source_data(path: Path) -> Path | None:
    """The SourceData folder that `path` is, or holds."""
    places = (path, path / "SourceData", path / "RTS_Data" / "SourceData")
    return next((folder for folder in places if (folder / "gen.csv").is_file()), None)
