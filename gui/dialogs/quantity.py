"""A form for a value, for those who do not know how to type it."""

from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QSlider, QWidget

from core.model import figures
from core.model.base import plain
from core.model.faults import InputError, Place, fault_at
from core.model.fields import field_at
from core.model.notation import has_percentage
from core.model.places import kind_of, split
from core.model.quantities import RATE_FORMS, Fuzzy, points_of
from core.report.document import Chart, Mark, Series
from gui.document.document import Document
from gui.document.draft import find
from gui.document.editor import MODELS
from gui.document.fields import format_field
from gui.document.meaning import meaning
from gui.widgets.chart_view import ChartView
from gui.widgets.controls import Choice, Text, described
from gui.widgets.layout import column
from gui.widgets.prompts import FormDialog


class _Form(NamedTuple):
    title: str
    labels: tuple[str, ...]
    keys: tuple[str, ...] = ()  # where the form is an object, not a list


_QUANTITIES = {
    "": _Form("A known number", ("Value",)),
    "interval": _Form("Somewhere in a range", ("Lowest", "Highest")),
    "normal": _Form("Random: normal", ("Mean", "Standard deviation")),
    "uniform": _Form("Random: evenly spread", ("Lowest", "Highest")),
    "fuzzy": _Form("Fuzzy", ("Lowest possible", "Lowest likely", "Highest likely", "Highest possible")),
}
_UP_TO = "Up to (optional)"
_WEIBULL_KEYS = ("shape", "scale", "location")
_FORMS = {
    "quantity": _QUANTITIES,
    "reliability": _QUANTITIES
    | {
        "mtbf": _Form("MTBF", ("Hours", _UP_TO)),
        "failure_rate": _Form("Failure rate", ("Failures per hour", _UP_TO)),
        "fit": _Form("FIT", ("Failures per 10⁹ hours", _UP_TO)),
        **{
            f"{rate} fuzzy": _Form(f"{title}, fuzzy", _QUANTITIES["fuzzy"].labels)
            for rate, title in zip(RATE_FORMS, ("MTBF in hours", "Failure rate per hour", "FIT"), strict=True)
        },
        "weibull": _Form("Weibull life", ("Shape", "Scale (hours)", "Location (optional)"), _WEIBULL_KEYS),
        "gamma": _Form("Gamma life", ("Shape", "Rate per hour"), ("shape", "rate")),
        "lognormal": _Form("Lognormal life", ("Median (hours)", "Sigma of the logarithm"), ("median", "sigma")),
        "choose": _Form("For the solver to choose", ("Lowest", "Highest")),
    },
    "hazard": {
        "": _Form("A constant rate", ("Failures a year",)),
        "weibull": _Form("Weibull life", ("Shape", "Scale (years)", "Location (optional)"), _WEIBULL_KEYS),
    },
}


def _forms_for(document: Document, place: Place) -> dict[str, _Form]:
    """Gives the forms of value to offer for a field: those that it takes in this study, and the one that it holds."""
    forms, held = _FORMS[field_at(place).kind], find(document.draft, place)
    if split(place)[1][0] not in document.project.kind.never_random:
        return forms
    refused = {"normal", "uniform", "choose"}.difference(held if isinstance(held, dict) else ())
    return {kind: form for kind, form in forms.items() if kind not in refused}


class QuantityDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, place: Place) -> None:
        super().__init__(parent, "Value", 460)
        self.document, self.place, self.text = document, place, ""
        self.forms = _forms_for(document, place)
        titles = {key: form.title for key, form in self.forms.items()}
        self.kind = described(Choice(titles), "Kind", "What is known about it.")
        self.numbers = [QLineEdit() for _ in range(4)]
        self.labels = [Text(wrap=False) for _ in self.numbers]
        self.alpha = described(QSlider(Qt.Orientation.Horizontal), "Alpha", "The membership at which to cut.")
        self.alpha.setMaximum(100)
        self.alpha.setValue(80)
        self.form = QFormLayout()
        self.form.addRow("Kind", self.kind)
        for label, number in zip(self.labels, self.numbers, strict=True):
            self.form.addRow(label, number)
        self.form.addRow("Cut at α", self.alpha)
        self.picture, self.sentence = ChartView(), Text()
        self.picture.setMinimumHeight(220)
        self.sentence.setMinimumHeight(3 * self.fontMetrics().height())
        where = Text(fault_at(document.draft, place, "").where, strong=True)
        self.setLayout(column(where, self.form, self.picture, self.sentence, self.buttons, margin=12, spacing=8))
        self._show(find(document.draft, place))
        self.kind.currentIndexChanged.connect(self._change_kind)
        self.alpha.valueChanged.connect(self._preview)
        for number in self.numbers:
            number.textChanged.connect(self._preview)
        self._change_kind()

    def _show(self, raw: Any) -> None:
        kind, value = next(iter(raw.items())) if isinstance(raw, dict) else ("", raw)
        if kind in RATE_FORMS and isinstance(value, dict):
            kind, value = f"{kind} fuzzy" if "fuzzy" in value else kind, points_of(value)
        self.kind.pick(kind)
        if isinstance(value, dict):
            value = [value.get(key) for key in self.forms[kind].keys]
        values = Fuzzy(fuzzy=value).corners if "fuzzy" in kind else value if isinstance(value, list) else [value]
        for number, each in zip(self.numbers, values, strict=False):
            number.setText("" if each is None else self.document.notation.format_number(each))

    def _change_kind(self) -> None:
        labels, is_fuzzy = self.forms[self.kind.currentData()].labels, self.kind.currentData() == "fuzzy"
        for index, number in enumerate(self.numbers):
            self.form.setRowVisible(number, index < len(labels))
        for label, number, text in zip(self.labels, self.numbers, labels, strict=False):
            label.say(text)
            described(number, text, f"{text}, as a number.")
        self.form.setRowVisible(self.alpha, is_fuzzy)
        self.picture.setVisible(is_fuzzy)
        self._preview()
        self.adjustSize()

    def _value(self) -> Any:
        kind = self.kind.currentData()
        form, values = self.forms[kind], []
        is_share = not field_at(self.place).is_amount and kind in (*_QUANTITIES, "choose")
        for label, number in zip(form.labels, self.numbers, strict=False):
            if not is_share and has_percentage(number.text()):
                raise InputError(f"“{label}” cannot be a percentage: give the number itself.")
            if number.text().strip():
                values.append(plain(self.document.notation.parse_number(number.text())))
            elif "optional" not in label:
                raise InputError(f"Fill in “{label}”.")
        listed = values if len(form.labels) > 1 else values[0]
        value = dict(zip(form.keys, values, strict=False)) if form.keys else listed
        rate, _, spread = kind.partition(" ")
        if rate in RATE_FORMS:
            kind, value = rate, {spread or "interval": values} if len(values) > 1 else values[0]
        raw = {kind: value} if kind else value
        owner, key = split(self.place)
        MODELS[kind_of(owner)].from_dict({key[0]: {key[1]: raw} if len(key) > 1 else raw})
        return raw

    def _preview(self) -> None:
        try:
            raw = self._value()
        except InputError as error:
            self.text = ""
            self.sentence.say(error.faults[0].cause, "warning")
            self.picture.show_chart(None, "The picture appears once the four corners rise.")
        else:
            self.text = format_field(self.document.notation, self.place, raw)
            understood = meaning(self.document.project, self.place, raw)
            self.sentence.say(f"{understood} In a cell: {self.text}".strip(), "plain")
            if self.kind.currentData() == "fuzzy":
                self.picture.show_chart(membership_chart(Fuzzy.from_dict(raw), self.alpha.value() / 100))
        self.ok.setEnabled(bool(self.text))


def membership_chart(fuzzy: Fuzzy, alpha: float) -> Chart:
    low, high, centre = (figures.number(each, ".4g") for each in (*fuzzy.cut(alpha), fuzzy.centre))
    series = [
        Series("Membership", fuzzy.corners, (0, 1, 1, 0)),
        Series(f"Cut at {alpha:g}: {low} to {high}", fuzzy.cut(alpha), (alpha, alpha), marked=True),
        Series("Nearest interval", fuzzy.cut(0.5), (0.5, 0.5), marked=True, dashed=True),
    ]
    return Chart("Fuzzy number", "Value", "Membership", series, marks=[Mark(f"centre {centre}", "x", fuzzy.centre)])
