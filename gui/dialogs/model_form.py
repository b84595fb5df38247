"""A form made from a model's fields: their titles, descriptions, choices and defaults."""

from collections.abc import Mapping
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from core.model.base import Model, plain
from core.model.faults import InputError
from core.model.notation import Notation, refuse_percentage
from gui.widgets.controls import Choice, Text, described


class ModelForm(QWidget):
    """A form for a model's fields, whose values leave out any field that is at its default.

    `suggestions` has, for text fields, the titles of the values to offer.
    """

    def __init__(
        self,
        model: type[Model],
        values: Mapping[str, Any],
        notation: Notation,
        suggestions: Mapping[str, Mapping[str, str]] | None = None,
        with_hints: bool = False,
    ) -> None:
        super().__init__()
        self.model, self.notation = model, notation
        self.fields: dict[str, Choice | QLineEdit] = {}
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        for key, info in model.model_fields.items():
            field: Choice | QLineEdit
            value = values.get(key, "")
            if choices := _choices(info.annotation):
                field = Choice({"": ""} | {text: _shown(each) for text, each in choices.items() if text != "default"})
                field.pick("" if value == "default" else str(value))
            elif suggestions and key in suggestions:
                field = Choice(suggestions[key])
                field.setEditable(True)
                field.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
                field.setEditText(suggestions[key].get(value, value) or field.currentText())
            else:
                field = QLineEdit(value if isinstance(value, str) else notation.format_number(value))
            self.fields[key] = described(field, info.title or key, info.description or "")
            form.addRow(info.title or key, field)
            if with_hints:
                form.addRow("", Text(info.description or "", "quiet", scale=0.9))
        self.show_defaults(model())

    def show_defaults(self, defaults: Model) -> None:
        for key, field in self.fields.items():
            value = getattr(defaults, key)
            if isinstance(field, Choice) and not field.isEditable():
                field.setItemText(0, f"{_shown(value)} (default)")
            elif isinstance(field, QLineEdit) and not isinstance(value, str):
                field.setPlaceholderText("none" if value is None else self.notation.format_number(value))

    def values(self) -> dict[str, Any]:
        """Gives the values that were entered, or raises `InputError` with the name of the field at fault."""
        values = {}
        for key, field in self.fields.items():
            info = self.model.model_fields[key]
            text = (field.currentText() if isinstance(field, Choice) else field.text()).strip()
            if isinstance(field, Choice) and field.isEditable() and (listed := field.findText(text)) >= 0:
                text = field.itemData(listed)
            try:
                if isinstance(field, Choice) and not field.isEditable():
                    if field.currentIndex() > 0:
                        values[key] = _choices(info.annotation)[field.currentData()]
                elif text:
                    if info.annotation is not str and not _is_share(info):
                        refuse_percentage(text)
                    values[key] = text if info.annotation is str else plain(self.notation.parse_number(text))
                    self.model.from_dict({key: values[key]})
            except InputError as error:
                raise InputError(f"{info.title or key}: {error.faults[0].cause}") from None
        return values


def _is_share(info: FieldInfo) -> bool:
    """Says whether a setting is a number of at most 1, which may be typed in percent."""
    return any(getattr(bound, "le", None) == 1 for bound in info.metadata)


def _choices(annotation: Any) -> dict[str, Any]:
    values = (True, False) if annotation is bool else get_args(annotation) if get_origin(annotation) is Literal else ()
    return {str(value): value for value in values}


def _shown(choice: object) -> str:
    return ("Yes" if choice else "No") if isinstance(choice, bool) else str(choice).replace("_", " ").capitalize()
