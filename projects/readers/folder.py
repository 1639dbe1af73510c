"""Reads a folder: one CSV a table, Data Miner exports, or RTS-GMLC."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.grids import UNFINISHED
from projects.readers import data_miner, tables
from projects.readers.tables.assembly import is_table
from projects.readers.tables.files import csv_files, grids_of
from workbench.case import Case, CaseError


def read(path: Path, settings: Mapping[str, Any]) -> Case:
    if (path / UNFINISHED).exists() or any(is_table(file.stem) for file in csv_files(path)):
        return tables.read(path, settings)
    if not any((path / place / "gen.csv").is_file() for place in ("", "SourceData", "RTS_Data/SourceData")):
        if data_miner.holds_exports(grids := grids_of(path)):
            return data_miner.build_case(grids, settings)
        raise CaseError(
            f"{path} holds no table of a case, such as units.csv, and is not an RTS-GMLC folder, which has a gen.csv."
        )
    from projects.readers import rts_gmlc

    return rts_gmlc.read(path, settings)
