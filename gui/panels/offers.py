"""A bar that asks what a doubtful reliability was meant to be, and puts it right with one click."""

from functools import partial

from PySide6.QtWidgets import QFrame, QSizePolicy

from gui.document.document import Document
from gui.document.doubts import Doubt, doubts
from gui.widgets.controls import Text, button, finish_typing
from gui.widgets.layout import clear, column, row


class OfferBar(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.document = document
        self._meant: set[tuple[str, str, float]] = set()
        self._shown: list[Doubt] = []
        self.question, self.answers = Text(tone="warning"), row()
        self.setLayout(column(self.question, row(self.answers, None), margin=4, spacing=2))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._meant.clear)
        self.hide()

    def _refresh(self) -> None:
        """Updates the offer. Cells that could have the same meanings, as in a pasted column, are answered together."""
        found = [doubt for doubt in doubts(self.document) if doubt.subject not in self._meant]
        selected = self.document.selection.blocks
        found.sort(key=lambda doubt: doubt.place[:-3] not in selected)
        alike = [doubt for doubt in found if list(doubt.readings) == list(found[0].readings)]
        self.setVisible(bool(alike))
        if alike == self._shown:
            return
        self._shown = alike
        clear(self.answers)
        if not alike:
            return
        first = alike[0]
        others = f" (and {len(alike) - 1} more like it)" if len(alike) > 1 else ""
        self.question.say(f"{first.question}{others}:")
        buttons = [
            button(how, f"Enter it as {text}", partial(self._read_as, how)) for how, text in first.readings.items()
        ]
        if first.subject[-1] < 1:
            buttons.append(button("no, it is right", "Keep it as a reliability", self._keep))
        for each in buttons:
            self.answers.addWidget(each)
            each.show()

    def _read_as(self, meaning: str) -> None:
        finish_typing()
        with self.document.edit("Reliability") as editor:
            for doubt in self._shown:
                if meaning in doubt.readings:
                    editor.enter(doubt.place, doubt.readings[meaning])

    def _keep(self) -> None:
        self._meant.update(doubt.subject for doubt in self._shown)
        self._refresh()
