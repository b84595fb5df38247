"""A form made from a model's fields: their titles, descriptions, choices and defaults."""

from collections.abc import Mapping
from typing import Any, Literal, get_args, get_origin

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from core.model.base import Model, plain
from core.model.faults import InputError
from core.model.notation import Notation
from gui.panels.bound import Choice
from gui.widgets import described


class ModelForm(QWidget):
    """A field left at its default is left out of the values."""

    def __init__(self, model: type[Model], values: Mapping[str, Any], notation: Notation) -> None:
        super().__init__()
        self.model, self.notation = model, notation
        self.fields: dict[str, Choice | QLineEdit] = {}
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for key, info in model.model_fields.items():
            field: Choice | QLineEdit
            if choices := _choices(info.annotation):
                field = Choice({"": ""} | {str(choice): _shown(choice) for choice in choices})
                field.pick(str(values.get(key, "")))
            else:
                field = QLineEdit(
                    notation.format_number(values[key]) if isinstance(values.get(key), int | float) else ""
                )
            self.fields[key] = described(field, info.title or key, info.description or "")
            form.addRow(info.title or key, field)
        self.show_defaults(model())

    def show_defaults(self, defaults: Model) -> None:
        for key, field in self.fields.items():
            value = getattr(defaults, key)
            if isinstance(field, Choice):
                field.setItemText(0, f"{_shown(value)} (default)")
            else:
                field.setPlaceholderText("automatic" if value is None else self.notation.format_number(value))

    def values(self) -> dict[str, Any]:
        """Raises `InputError`, naming the field."""
        values = {}
        for key, field in self.fields.items():
            info = self.model.model_fields[key]
            try:
                if isinstance(field, Choice) and field.currentIndex() > 0:
                    values[key] = _choices(info.annotation)[field.currentIndex() - 1]
                elif isinstance(field, QLineEdit) and field.text().strip():
                    values[key] = plain(self.notation.parse_number(field.text()))
                    self.model.from_dict({key: values[key]})
            except InputError as error:
                raise InputError(f"{info.title or key}: {error.faults[0].cause}") from None
        return values


def _choices(annotation: Any) -> tuple[Any, ...]:
    return (True, False) if annotation is bool else get_args(annotation) if get_origin(annotation) is Literal else ()


def _shown(choice: object) -> str:
    return ("Yes" if choice else "No") if isinstance(choice, bool) else str(choice).replace("_", " ").capitalize()
