"""Widgets that the pages share. None of them imports pyqtgraph."""
