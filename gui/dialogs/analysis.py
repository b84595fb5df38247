"""An analysis's settings."""

from contextlib import suppress
from typing import Any

from PySide6.QtWidgets import QWidget

from core.analysis.registry import Analysis
from core.model.faults import InputError
from gui.dialogs.model_form import ModelForm
from gui.document.document import Document
from gui.widgets.controls import Choice, Text
from gui.widgets.layout import column
from gui.widgets.prompts import FormDialog


class AnalysisDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, analysis: Analysis, values: dict[str, Any]) -> None:
        super().__init__(parent, analysis.title, 560, "Run")
        self.document, self.analysis, self.values = document, analysis, values
        choices = analysis.choices(document.project)
        self.form = ModelForm(analysis.settings, values, document.notation, choices, with_hints=True)
        summary, self.error = Text(f"{analysis.summary}.", strong=True), Text(tone="bad")
        self.setLayout(column(summary, self.form, self.error, self.buttons, margin=12, spacing=8))
        for field in self.form.fields.values():
            if isinstance(field, Choice):
                field.currentTextChanged.connect(self._show_defaults)
        self._show_defaults()

    def _show_defaults(self) -> None:
        with suppress(InputError):
            settings = self.analysis.settings.from_dict(self.form.values())
            for key, text in self.analysis.defaults(self.document.project, self.document.notation, settings).items():
                self.form.fields[key].setPlaceholderText(text)

    def accept(self) -> None:
        try:
            self.values = self.form.values()
        except InputError as error:
            self.error.say(str(error))
        else:
            super().accept()
