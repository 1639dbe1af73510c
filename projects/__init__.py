"""Cases in files: projects, readers and the bundled examples. Imports quickly."""

from projects.loading import load_case, read_case

__all__ = ["load_case", "read_case"]
