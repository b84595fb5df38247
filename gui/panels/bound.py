"""Form fields that show and edit one place in the document."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFormLayout, QLineEdit, QToolButton, QWidget

from core.model.faults import Place
from core.model.fields import Field
from gui.dialogs.quantity import QuantityDialog
from gui.document.document import Document
from gui.document.draft import find
from gui.document.editor import Editor, default_at
from gui.document.fields import format_field
from gui.document.layouts import usual_value
from gui.document.meaning import meaning, remark
from gui.document.tree import enter_setting
from gui.widgets import controls, theme
from gui.widgets.controls import Choice, Paragraphs, Text, action, check_box, described, tip
from gui.widgets.prompts import accepted

_DIFFERS = "they differ"
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked, None: Qt.CheckState.PartiallyChecked}


class BoundForm(QWidget):
    """A form whose fields edit the document. Their keys are relative to the place `base`, which may change."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.base: Place = ()
        self.fields: dict[Place, QWidget] = {}
        self._refreshers: list[Callable[[], None]] = []
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setVerticalSpacing(4)
        self.form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        document.faults_changed.connect(self.refresh)

    def refresh(self) -> None:
        for refresher in self._refreshers:
            refresher()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()
        super().changeEvent(event)

    def places(self, field: Field) -> list[Place]:
        """Lists the values that a field shows and sets. There is at least one."""
        return [(*self.base, *field.path)]

    def enter(self, editor: Editor, place: Place, text: str) -> None:
        enter_setting(editor, place, text)

    def show_row(self, key: Place, visible: bool) -> None:
        """Shows or hides a field's row. A field with a fault always shows, or it could not be put right."""
        self.form.setRowVisible(self.fields[key], visible or self.document.fault((*self.base, *key)) is not None)

    def add(self, fields: Iterable[Field]) -> None:
        """Gives each field the control that suits its kind, unless it has one already."""
        for field in (each for each in fields if each.path not in self.fields):
            {"choice": self.choice, "flag": self._check}.get(field.kind, self.line)(field)

    def line(self, field: Field, wide: bool = False) -> None:
        line, document = described(controls.Field(), field.prompt, field.hint), self.document
        line.setMinimumWidth(60)

        def refresh() -> None:
            places, palette = self.places(field), QPalette()
            place, text = places[0], _common(map(document.text, places))
            if not line.isModified() and line.text() != (text or ""):
                line.setText(text)
                line.setCursorPosition(0)
            if fault := next(filter(None, map(document.fault, places)), None):
                palette.setColor(QPalette.ColorRole.Base, theme.colour("wrong" if line.text() else "weak"))
            line.setPalette(palette)
            understood = meaning(document.project, place, find(document.draft, place)) if text else ""
            line.setToolTip(tip(str(fault) if fault else f"{understood} {field.hint}".strip()))
            usual = _common(format_field(document.notation, at, usual_value(document.project, at)) for at in places)
            line.setPlaceholderText(_DIFFERS if None in (text, usual) else usual or field.empty)

        def commit() -> None:
            if line.isModified():
                line.setModified(False)
                self._set(field, text := line.text())
                refresh()
                if sentence := remark(document, self.places(field)[0], text):
                    document.remarked.emit(sentence)

        def open_form() -> None:
            commit()
            dialog = QuantityDialog(self, document, self.places(field)[0])
            if accepted(dialog):
                line.setText(dialog.text)
                line.setModified(True)
                commit()

        line.editingFinished.connect(commit)
        if field.kind in ("quantity", "reliability"):
            hint = "Set it in a form: a range, a life"
            form = action(line, "Range or Distribution…", hint, open_form, "Ctrl+E", "more")
            form.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            line.addAction(form, QLineEdit.ActionPosition.TrailingPosition)
            for inner in line.findChildren(QToolButton):
                inner.setAccessibleName(f"{field.prompt}: range or distribution")
        self._add("" if wide else field.prompt, field, line, refresh)

    def notes(self, field: Field, lines: int) -> None:
        notes = described(Paragraphs(lines), field.label, field.hint)
        notes.setPlaceholderText(field.empty)

        def refresh() -> None:
            text = self.document.text((*self.base, *field.path))
            if not notes.document().isModified() and notes.toPlainText() != text:
                notes.setPlainText(text)
                notes.document().setModified(False)

        notes.edited.connect(lambda: self._set(field, notes.toPlainText()))
        self._add("", field, notes, refresh)

    def choice(
        self,
        field: Field,
        options: Callable[[], Mapping[str, str]] | None = None,
        choose: Callable[[Any], None] | None = None,
    ) -> None:
        """Adds a drop-down list for a field.

        `options` gives choices that depend on the project. `choose` makes an edit that does more than set the key.
        """
        choice = described(Choice(), field.prompt, field.hint)

        def refresh() -> None:
            offered = options() if options else {key: text.capitalize() for key, text in (field.choices or {}).items()}
            choice.offer(offered)
            choice.setPlaceholderText(_DIFFERS if len(values := self._values(field)) > 1 else "")
            choice.pick(None if len(values) > 1 else values.pop() or next(iter(offered), None))

        choice.activated.connect(lambda: (choose or partial(self._set, field))(choice.currentData()))
        self._add(field.prompt, field, choice, refresh)

    def _check(self, field: Field) -> None:
        box = check_box(field.prompt, field.hint)

        def refresh() -> None:
            box.setTristate(False)
            box.setCheckState(_TICKS[_common(self._values(field))])

        box.clicked.connect(lambda: self._set(field, "no" if self._values(field) == {True} else "yes"))
        self._add("", field, box, refresh)

    def _values(self, field: Field) -> set[Any]:
        stated = ((find(self.document.draft, place), place) for place in self.places(field))
        return {default_at(place) if value is None else value for value, place in stated}

    def _set(self, field: Field, text: str) -> None:
        with self.document.edit(field.prompt) as editor:
            for place in self.places(field):
                self.enter(editor, place, text)

    def _add(self, label: str, field: Field, widget: QWidget, refresh: Callable[[], None]) -> None:
        if label:
            self.form.addRow(text := Text(label, wrap=False), widget)
            text.setMinimumWidth(max(text.sizeHint().width(), 114))  # so that forms line up with each other
        else:
            self.form.addRow(widget)
        self.fields[field.path] = widget
        self._refreshers.append(refresh)


def _common(values: Iterable[Any]) -> Any:
    """Gives the value that all have, or None where they differ."""
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None
