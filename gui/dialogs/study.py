"""A study's settings."""

from contextlib import suppress
from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from core.model.faults import InputError
from core.report.content.studies.study import Study
from gui.dialogs.model_form import ModelForm
from gui.document.document import Document
from gui.widgets.controls import Choice, Text
from gui.widgets.layout import column
from gui.widgets.prompts import ok_cancel


class StudyDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, study: Study, values: dict[str, Any]) -> None:
        super().__init__(parent)
        self.setWindowTitle(study.title)
        self.setMinimumWidth(560)
        self.document, self.study, self.values = document, study, values
        self.form = ModelForm(
            study.settings, values, document.notation, study.choices(document.project), with_hints=True
        )
        self.error = Text(tone="bad")
        self.setLayout(
            column(
                Text(f"{study.summary}.", strong=True),
                self.form,
                self.error,
                ok_cancel(self, "Run"),
                margin=12,
                spacing=8,
            )
        )

        for field in self.form.fields.values():
            if isinstance(field, Choice):
                field.currentTextChanged.connect(self._show_defaults)
        self._show_defaults()

    def _show_defaults(self) -> None:
        with suppress(InputError):
            settings = self.study.settings.from_dict(self.form.values())
            for key, text in self.study.defaults(self.document.project, self.document.notation, settings).items():
                self.form.fields[key].setPlaceholderText(text)

    def accept(self) -> None:
        try:
            self.values = self.form.values()
        except InputError as error:
            self.error.say(str(error))
        else:
            super().accept()
