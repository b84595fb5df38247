"""The diagram with its controls: the name being typed, the strip below it, and the first block."""

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QToolBar, QWidget

from core.model.faults import Place
from gui.diagram.actions import DiagramActions, canvas_action
from gui.diagram.answering import AnswerActions
from gui.diagram.canvas import EditCanvas
from gui.diagram.content import Content
from gui.diagram.strip import Strip
from gui.document.draft import find, refusal_at
from gui.jobs.solving import Solving
from gui.widgets.controls import Field, Text, button, described, separator, tool_bar
from gui.widgets.diagram_view import rect_of
from gui.widgets.layout import column, holding, row

_HOW = (
    "Then point at a block: a + on its wire adds one in series, and the + below it one in parallel.\n"
    "To type or paste a list of parts instead, choose Table above."
)


class _NameField(Field):
    left = Signal(int)  # by this key

    def event(self, event: QEvent) -> bool:
        keys = Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Escape
        if isinstance(event, QKeyEvent) and event.key() in keys and event.type() != QEvent.Type.KeyRelease:
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.left.emit(event.key())
            return True
        if event.type() == QEvent.Type.FocusOut and self.isVisible():
            self.left.emit(0)
        return super().event(event)


class DiagramPane(QWidget):
    data_asked = Signal()  # the keyboard should go on to the selected block's data

    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.document = document = solving.document
        keys = "The arrow keys select, and the menu key lists what can be done."
        self.canvas = canvas = described(EditCanvas(Content(solving)), "Block diagram", keys)
        self.edits, self.answers = DiagramActions(canvas), AnswerActions(canvas)
        to_data = "Go to its data in the side panel"
        data = canvas_action(canvas, "Edit Data", to_data, self.data_asked.emit, "Return; Enter")
        self.commands = [*self.edits.all, separator(self), data, self.answers.trying, self.answers.pin]
        self.strip = Strip(self.edits, self.answers)
        self.setLayout(column(canvas, self.strip, spacing=0))
        self.setFocusProxy(canvas)

        self._renamed: Place | None = None
        self.name = described(_NameField(canvas), "Block name", "Enter keeps the name. Tab goes on to its data.")
        self.name.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.name.hide()
        self.name.left.connect(self._finish_name)
        self.first = button("Add the First Block", "Start the diagram (Ctrl+B)", self.edits.series.trigger)
        self.first.setMinimumSize(200, 44)
        how = Text(_HOW, "quiet")
        how.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.invitation = holding(column(None, row(None, self.first, None), how, None, spacing=12))
        canvas.setLayout(column(self.invitation))

        # A click must land on the picture that the user saw, even if leaving a field has just changed the project.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(canvas.refresh)
        for changed in (solving.changed, document.faults_changed, document.selection.folds_changed):
            changed.connect(self._soon.start)
        canvas.moved.connect(self._place_name)
        canvas.redrawn.connect(lambda: self.invitation.setVisible(not canvas.boxes))
        for asked in (canvas.rename_asked, self.edits.added):
            asked.connect(self._start_name)
        canvas.menu_asked.connect(self._show_menu)
        document.replaced.connect(canvas.forget_zoom)

    def tools(self) -> QToolBar:
        edits, zooms = self.edits, self.canvas.commands
        buttons = [edits.series, edits.parallel, None, edits.group, edits.ungroup, edits.delete, None, *zooms[:3]]
        return tool_bar("Diagram", buttons, edits.delete, *zooms[:2])

    def _place_name(self) -> None:
        if box := self.canvas.spots.by_place.get(self._renamed or ()):
            area = self.canvas.mapFromScene(rect_of(box)).boundingRect()
            self.name.resize(min(max(area.width() - 4, 130), 220), self.name.sizeHint().height())
            left = area.left() + 4 if box.kind == "frame" else area.center().x() - self.name.width() // 2
            self.name.move(max(left, 0) + 1, area.top() + 2)

    def _start_name(self) -> None:
        if selected := self.canvas.selected:
            self._renamed = selected[0].place
            self.name.setText(self.document.text((*self._renamed, "name")))
            self._place_name()
            self.name.show()
            self.name.selectAll()
            self.name.setFocus()

    def _finish_name(self, key: int) -> None:
        place, self._renamed = self._renamed, None
        if place is None:
            return
        if key:
            self.canvas.setFocus()
        self.name.hide()
        if key != Qt.Key.Key_Escape and self.name.text().strip() and find(self.document.draft, place) is not None:
            with self.document.edit("Rename") as editor:
                editor.enter((*place, "name"), self.name.text())
            if refusal := refusal_at(self.document.draft, (*place, "name")):
                self.document.edit_refused.emit(refusal.cause)
        if key == Qt.Key.Key_Tab:
            self.data_asked.emit()

    def _show_menu(self, at: QPoint) -> None:
        menu = QMenu(self, toolTipsVisible=True)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        of_a_link = self.strip.for_link.actions() if self.canvas.link else None
        menu.addActions([each for each in of_a_link or self.commands if each.isEnabled()])
        menu.popup(at)
