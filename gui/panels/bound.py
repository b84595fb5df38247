"""Form fields that show and edit one place in the document."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QToolButton, QWidget

from core.model.faults import Place
from core.model.places import kind_of
from gui.dialogs.quantity import QuantityDialog
from gui.document.document import Document
from gui.document.draft import find
from gui.document.editor import MODELS, Editor
from gui.document.fields import field_kind, format_field
from gui.document.meaning import meaning, remark
from gui.widgets import theme
from gui.widgets.controls import Choice, Field, Paragraphs, Text, action, check_box, described, tip
from gui.widgets.prompts import accepted


class BoundForm(QWidget):
    """Keys are relative to `base`, which may change."""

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

    def enter(self, editor: Editor, place: Place, text: str) -> None:
        editor.enter(place, text)

    def show_row(self, key: Place, visible: bool) -> None:
        """A field with a fault always shows, or it could not be put right."""
        self.form.setRowVisible(self.fields[key], visible or self.document.fault((*self.base, *key)) is not None)

    def value(self, key: Place) -> Any:
        stated = find(self.document.draft, (*self.base, *key))
        return self._default(key) if stated is None else stated

    def line(self, label: str, key: Place, hint: str, placeholder: str = "", wide: bool = False) -> QLineEdit:
        field = described(Field(), label, hint)
        field.setMinimumWidth(60)

        def refresh() -> None:
            place = (*self.base, *key)
            fault, palette = self.document.fault(place), QPalette()
            if not field.isModified() and field.text() != self.document.text(place):
                field.setText(self.document.text(place))
                field.setCursorPosition(0)
            if fault:
                palette.setColor(QPalette.ColorRole.Base, theme.colour("wrong" if field.text() else "weak"))
            field.setPalette(palette)
            understood = meaning(self.document.project, place, find(self.document.draft, place))
            field.setToolTip(tip(str(fault) if fault else f"{understood} {hint}".strip()))
            field.setPlaceholderText(format_field(self.document.notation, place, self._default(key)) or placeholder)

        def commit() -> None:
            if field.isModified():
                field.setModified(False)
                place, text = (*self.base, *key), field.text()
                with self.document.edit(label) as editor:
                    self.enter(editor, place, text)
                refresh()
                if sentence := remark(self.document, place, text):
                    self.document.remarked.emit(sentence)

        def open_form() -> None:
            commit()
            dialog = QuantityDialog(self, self.document, (*self.base, *key))
            if accepted(dialog):
                field.setText(dialog.text)
                field.setModified(True)
                commit()

        field.editingFinished.connect(commit)
        if field_kind((*self.base, *key)) in ("quantity", "reliability"):
            form = action(
                field, "Range or Distribution…", "Set it in a form: a range, a life", open_form, "Ctrl+E", "more"
            )
            form.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            field.addAction(form, QLineEdit.ActionPosition.TrailingPosition)
            for inner in field.findChildren(QToolButton):
                inner.setAccessibleName(f"{label}: range or distribution")
        self._add("" if wide else label, key, field, refresh)
        return field

    def notes(self, key: Place, hint: str, placeholder: str, lines: int) -> None:
        field = described(Paragraphs(lines), "Notes", hint)
        field.setPlaceholderText(placeholder)

        def refresh() -> None:
            text = self.document.text((*self.base, *key))
            if not field.document().isModified() and field.toPlainText() != text:
                field.setPlainText(text)
                field.document().setModified(False)

        def commit() -> None:
            with self.document.edit("Notes") as editor:
                self.enter(editor, (*self.base, *key), field.toPlainText())

        field.edited.connect(commit)
        self._add("", key, field, refresh)

    def choice(
        self,
        label: str,
        key: Place,
        hint: str,
        options: Callable[[], Mapping[str, str]],
        choose: Callable[[Any], None] | None = None,
    ) -> Choice:
        """`choose` makes the edit, where that is more than to set the key."""
        field = described(Choice(), label, hint)

        def refresh() -> None:
            field.offer(options())
            field.pick(self.value(key) or next(iter(options()), None))

        field.activated.connect(lambda: (choose or partial(self._put, label, key))(field.currentData()))
        self._add(label, key, field, refresh)
        return field

    def check(self, label: str, key: Place, hint: str) -> QCheckBox:
        field = check_box(label, hint)
        field.clicked.connect(lambda: self._put(label, key, field.isChecked() or None))
        self._add("", key, field, lambda: field.setChecked(self.value(key)))
        return field

    def _default(self, key: Place) -> Any:
        if key[0] == "data":
            return None
        return MODELS[kind_of((*self.base, *key[:-1]))].model_fields[str(key[-1])].default

    def _put(self, label: str, key: Place, value: object) -> None:
        with self.document.edit(label) as editor:
            editor.put((*self.base, *key), value)

    def _add(self, label: str, key: Place, field: QWidget, refresh: Callable[[], None]) -> None:
        if label:
            self.form.addRow(text := Text(label, wrap=False), field)
            text.setMinimumWidth(max(text.sizeHint().width(), 114))  # so that forms line up with each other
        else:
            self.form.addRow(field)
        self.fields[key] = field
        self._refreshers.append(refresh)
