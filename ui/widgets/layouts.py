"""The spacing that the result pages share."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

GAP = 12


def page_layout(page: QWidget) -> QVBoxLayout:
    layout = QVBoxLayout(page)
    layout.setContentsMargins(16, 14, 16, 14)
    layout.setSpacing(GAP)
    return layout


def side_by_side(left: QWidget, right: QWidget, left_share: float = 0.5) -> QSplitter:
    """Two panels, with a gap between them that can be dragged."""
    splitter = QSplitter(Qt.Orientation.Horizontal)
    splitter.setHandleWidth(GAP)
    splitter.setChildrenCollapsible(False)
    splitter.addWidget(left)
    splitter.addWidget(right)
    splitter.setSizes([round(10_000 * share) for share in (left_share, 1 - left_share)])
    return splitter
