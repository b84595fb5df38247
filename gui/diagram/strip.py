"""The strip under the diagram: what can be done with the selected block or link."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.model import figures
from gui.diagram.actions import DiagramActions
from gui.diagram.answering import AnswerActions
from gui.widgets.controls import Text, tip, tool_bar
from gui.widgets.layout import row


class Strip(QWidget):
    """The row of controls under the diagram. It always shows, so that nothing moves when the selection changes."""

    def __init__(self, edits: DiagramActions, answers: AnswerActions) -> None:
        super().__init__()
        self.canvas = canvas = edits.canvas
        self.answers, self.more = answers, answers.more
        self.subject, self.hint = Text(strong=True, wrap=False), Text(tone="quiet", wrap=False)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.for_block = tool_bar("This block", [answers.pin, *answers.steps])
        self.for_link = tool_bar("This link", [edits.two_way, edits.reverse, edits.on_link, edits.delete])
        self.setLayout(layout := row(self.subject, self.for_block, self.for_link, self.hint, grow=self.hint))
        layout.setContentsMargins(6, 0, 0, 0)
        self.setFixedHeight(self.for_link.sizeHint().height())
        self._pointed_at = ""
        canvas.hinted.connect(self._point)
        for changed in (canvas.picked, canvas.redrawn, canvas.selection.changed):
            changed.connect(self._refresh)
        self._refresh()

    def _point(self, hint: str) -> None:
        self._pointed_at = hint
        self._refresh()

    def _refresh(self) -> None:
        link, selected = self.canvas.link, self.canvas.selected
        subject = figures.plural(len(selected), "block") if len(selected) > 1 else "".join(b.name for b in selected)
        if link:
            subject = f"{link.source} {'↔' if link.is_two_way else '→'} {link.target}"
        self.subject.say(subject if len(subject) < 36 else f"{subject[:35]}…")
        self.subject.setVisible(bool(subject))
        self.for_link.setVisible(link is not None)
        self.for_block.setVisible(bool(selected))
        hint = self._pointed_at or self._usual_hint()
        before = (each for each in (self.subject, self.for_block, self.for_link) if not each.isHidden())
        room = self.width() - sum(each.sizeHint().width() + 8 for each in before)
        self.hint.say(self.fontMetrics().elidedText(hint, Qt.TextElideMode.ElideRight, room - 12))
        self.hint.setToolTip(tip(hint))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _usual_hint(self) -> str:
        canvas = self.canvas
        if canvas.link or not canvas.boxes:
            return ""
        if len(canvas.selected) > 1:
            return "Group As puts them in parallel, k-out-of-n, trains or a network."
        if canvas.spots.networks:
            return "In a network, drag from one block to another to link them. Click a link to change it."
        if canvas.selected and self.more.isVisible() and not self.more.isEnabled():
            is_pinned = canvas.content.pins.are_pinned(canvas.selection.blocks)
            limit = "Trains" if self.answers.counts_trains else "Max units"
            return "Unpin it to try another count." if is_pinned else f"Raise its {limit} to try one more."
        if canvas.selected:
            return "Ctrl+click selects more."
        return "Click a block for its data. Point at one, and click a + to add another."
