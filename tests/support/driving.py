"""Works the window as a user does: keys go to whatever has the focus."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.space = qtbot, window, window.workspace
        self.document, self.table = window.document, window.workspace.table
        self.next_file, self.questions = "", []
        self.reply = QMessageBox.StandardButton.Ok

    @property
    def result(self):
        return self.window.solving.answer.result

    def answer_question(self, text):
        self.questions.append(text)
        return self.reply

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            keys = QKeySequence(shortcut)[0]
            QTest.keyClick(self._target(), keys.key(), keys.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        for character in text:
            if character in "\t\n":
                self.press("Tab" if character == "\t" else "Return")
            elif character.isascii():
                QTest.keyClicks(self._target(), character)
            else:
                QTest.sendKeyEvent(
                    QTest.KeyAction.Click, self._target(), Qt.Key.Key_unknown, character, Qt.KeyboardModifier.NoModifier
                )

    def click_cell(self, row, column, view=None, modifier=Qt.KeyboardModifier.NoModifier):
        view = view or self.table
        self.reveal(view)
        view.scrollTo(index := view.model().index(row, column))
        view.setFocus()
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, view.visualRect(index).center())
        QApplication.processEvents()

    def reveal(self, field):
        """Turns the side panel to the field's page."""
        self.space.side.focus(field)
        if field is self.space.tabs.bill:
            self.space.tabs.setCurrentWidget(field)
        assert field.isVisible()

    def fill(self, field, text):
        self.reveal(field)
        field.setFocus()
        self.press("Ctrl+A", "Del")
        self.type(text + "\n")

    def choose(self, combo, value):
        self.reveal(combo)
        combo.setCurrentIndex(combo.findData(value))
        combo.activated.emit(combo.currentIndex())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def in_dialog(self, open_it, work):
        """`work` gets the dialog. If that leaves it open, it is cancelled."""
        failures = []

        def run():
            dialog = QApplication.activeModalWidget()
            try:
                work(dialog)
            except Exception as error:
                failures.append(error)
            if dialog.isVisible():
                dialog.reject()

        QTimer.singleShot(0, run)
        open_it()
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        if failures:
            raise failures[0]

    def open(self, example):
        self.window.files.open_example(example)

    def solve(self):
        self.press("F5")
        self.wait()
        return self.result

    def wait(self):
        self.qtbot.waitUntil(lambda: not any(worker.busy for worker in self.window.workers), timeout=60_000)

    def cell(self, row, column, role=Qt.ItemDataRole.DisplayRole):
        return self.table.model().index(row, column).data(role)

    def column(self, column, view=None):
        model = (view or self.table).model()
        return [model.index(row, column).data() for row in range(model.rowCount())]

    def words_in(self, widget):
        return "\n".join(label.text() for label in widget.findChildren(QLabel) if label.isVisibleTo(widget))

    def _target(self):
        return QApplication.focusWidget() or self.window
