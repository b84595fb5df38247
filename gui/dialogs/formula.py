"""The editor of a resource's formula, which previews its value for one part."""

import math

import numpy as np
from PySide6.QtWidgets import QFormLayout, QLineEdit, QSpinBox, QWidget

from core.blocks.lives import unit_chances
from core.model import figures
from core.model.formula import FUNCTIONS, Formula, FormulaError, parse_formula
from core.model.project import MOST_UNITS, Challenger, Part
from core.model.quantities import Choose, ends
from core.model.readiness import all_parts
from core.report import words
from core.report.document import Chart, Series
from core.report.figures.chart_layout import is_wide
from gui.document.document import Document
from gui.widgets.chart_view import ChartView
from gui.widgets.controls import Choice, Text, described
from gui.widgets.layout import column
from gui.widgets.prompts import FormDialog

COST_LAWS = {
    "a * asin(r)^d * x": "Arcsine law (Surapati and others)",
    "alpha * (-t / log(r))^beta * (x + exp(x / 4))": "Tillman's law",
    "a * (1 - r)^-b * x": "Power law of the unreliability",
    "price * x + extra^x": "Price, with a penalty for many units (Mahato)",
    "fixed + price * x": "Price, with a fixed charge",
}
_HELP = (
    "The use of x units of one part. r is the unit's reliability and t the mission time; any other name "
    f"gets a column in the table. You can use + − * / ^, pi, and {', '.join(FUNCTIONS)}. "
    "With no formula, each unit uses the value in the resource's own column."
)
_MOST_PARTS = 500


class FormulaDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, index: int) -> None:
        super().__init__(parent, "Formula")
        self.project = document.project
        self.resource = self.project.resources[index]
        self.resize(580, 520)
        self.parts = list(all_parts(self.project))[:_MOST_PARTS]
        self.formula = described(QLineEdit(document.text(("resources", index, "formula"))), "Formula", _HELP)
        self.laws = described(Choice({"": "Pick one to start from…"} | COST_LAWS), "Ready-made", "The usual cost laws.")
        names = {str(number): part.name for number, part in enumerate(self.parts)}
        self.part = described(Choice(names), "Part", "The part to preview.")
        self.units = described(QSpinBox(minimum=1, maximum=MOST_UNITS, value=2), "Units", "The x of the preview.")
        form = QFormLayout()
        form.addRow("Formula", self.formula)
        form.addRow("Ready-made", self.laws)
        form.addRow("Preview for", self.part)
        form.addRow("Units (x)", self.units)
        self.value, self.plot = Text(), ChartView()
        heading = Text(f"Formula for {self.resource.name}", strong=True), Text(_HELP, "quiet")
        preview = self.value, self.plot
        self.setLayout(column(*heading, form, *preview, self.buttons, margin=12, spacing=8, grow=self.plot))
        self.laws.activated.connect(lambda: self.formula.setText(self.laws.currentData() or self.text))
        for changed in (self.formula.textChanged, self.part.currentIndexChanged, self.units.valueChanged):
            changed.connect(self._preview)
        self._preview()

    @property
    def text(self) -> str:
        return self.formula.text().strip()

    def _preview(self) -> None:
        self.ok.setEnabled(True)
        self.plot.show_chart(None, "A formula's curve appears here.")
        if not self.text:
            self.value.say("No formula: the use is the unit's value times the number of units.", "plain")
            return
        try:
            formula = parse_formula(self.text)
        except FormulaError as error:
            self.ok.setEnabled(False)
            self.value.say(str(error), "bad")
            return
        part = self.parts[self.part.currentIndex()] if self.parts else Part()
        inputs, r_range = self._inputs(formula, part)
        stated = ", ".join(f"{name} = {figures.number(inputs[name], '.6g')}" for name in formula.names)
        guessed = [key for key in formula.data_keys if key not in part.data]
        if "t" in formula.names and not self.project.mission_hours:
            guessed.append("t")
        note = f" Still to be entered, and taken as 1 here: {', '.join(guessed)}." if guessed else ""
        try:
            use = figures.amount(float(formula(inputs)), self.resource.unit)
            self.value.say(f"{use} with {stated or 'any part'}.{note}", "plain")
        except FormulaError as error:
            self.value.say(f"The formula {error} with {stated}.{note}", "bad")
        self.plot.show_chart(self._curve(formula, inputs, r_range))

    def _inputs(self, formula: Formula, part: Part | Challenger) -> tuple[dict[str, float], tuple[float, float]]:
        inputs = {key: sum(ends(part.data.get(key, 1.0))) / 2 for key in formula.data_keys}
        hours, reliability = self.project.mission_hours or 1, getattr(part, "reliability", None)
        r_range = reliability.choose if isinstance(reliability, Choose) else (0.5, 0.99)
        cases = r_range if reliability is None or isinstance(reliability, Choose) else unit_chances(reliability, hours)
        return inputs | {"x": self.units.value(), "t": hours, "r": sum(cases[:2]) / 2}, r_range

    def _curve(self, formula: Formula, inputs: dict[str, float], r_range: tuple[float, float]) -> Chart:
        name = "r" if "r" in formula.names else "x"
        points = np.linspace(*r_range, 120).tolist() if name == "r" else list(range(1, 11))
        values = []
        for point in points:
            try:
                values.append(float(formula(inputs | {name: point})))
            except FormulaError:
                values.append(math.nan)
        title = words.titled(self.resource.name, self.resource.unit)
        series = [Series(title, points, values, marked=name == "x")]
        x_title = "Unit reliability r" if name == "r" else "Units x"
        return Chart(title, x_title, title, series, log_y=is_wide(values, ratio=100))
