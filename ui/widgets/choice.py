"""A drop-down list whose entries follow the case."""

from collections.abc import Mapping

from PySide6.QtWidgets import QComboBox

RUN_CAPTIONS = {"pricing": "Pricing run", "dispatch": "Dispatch run"}


class Choice(QComboBox):
    """Connect to `activated`, which only a person's choice fires."""

    def __init__(self, name: str, captions: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self._captions: dict[str, str] = {}
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(220)
        self.offer(captions or {})

    def offer(self, captions: Mapping[str, str]) -> None:
        """Lists these values under their captions, keeping the one chosen if it is still there."""
        if list(captions.items()) != list(self._captions.items()):
            chosen, self._captions = self.value(), dict(captions)
            self.clear()
            for value, caption in captions.items():
                self.addItem(caption, value)
            self.choose(chosen)

    def value(self) -> str:
        return self.currentData() or ""

    def choose(self, value: str) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))
