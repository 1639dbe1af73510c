"""Cases in files: projects, readers and the bundled examples. Imports quickly."""

from projects.loading import case_from_pandas, load_case, read_case

__all__ = ["case_from_pandas", "load_case", "read_case"]
