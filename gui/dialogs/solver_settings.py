"""The chosen solver's settings."""

from typing import Annotated, Any

from PySide6.QtWidgets import QWidget

from core.analysis.solving import DEFAULT_TIME_LIMIT
from core.model.base import Count, Model, Positive, about
from core.model.faults import InputError
from core.problem.structure import count_slots
from core.solvers.heuristics.genetic.settings import GeneticSettings
from core.solvers.registry import Solver
from gui.dialogs.model_form import ModelForm
from gui.document.document import Document
from gui.widgets.controls import Choice, Text
from gui.widgets.layout import column
from gui.widgets.prompts import FormDialog

_TIME_LIMIT = "The search then stops, with the best design so far."


class _RunSettings(Model):
    time_limit: Annotated[Positive, about("Time limit (s)", _TIME_LIMIT)] = DEFAULT_TIME_LIMIT
    seed: Annotated[Count, about("Seed", "The same seed gives the same random draws.")] = 0


class SolverSettingsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, solver: Solver) -> None:
        super().__init__(parent, "Solver Settings", 440)
        self.solver = solver
        self.choice: dict[str, Any] = {}
        saved = document.project.solver
        self.run = ModelForm(_RunSettings, saved.to_dict(), document.notation)
        self.own = ModelForm(solver.settings, saved.options, document.notation)
        if isinstance(preset := self.own.fields.get("preset"), Choice):
            slots = count_slots(document.project) or 10

            def follow_preset() -> None:
                self.own.show_defaults(GeneticSettings(preset=preset.currentData() or "default").filled_in(slots))
                preset.setItemText(0, "Default")

            preset.currentIndexChanged.connect(follow_preset)
            follow_preset()
        self.error = Text(tone="bad")
        about = (Text(solver.title, strong=True), Text(solver.method, "quiet"))
        self.setLayout(column(*about, self.run, self.own, self.error, self.buttons, margin=12, spacing=8))

    def accept(self) -> None:
        try:
            options = self.own.values()
            self.solver.read_settings(options)
            self.choice = {"name": self.solver.name, **self.run.values()} | ({"options": options} if options else {})
        except InputError as error:
            self.error.say(str(error))
        else:
            super().accept()
