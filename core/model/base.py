"""What every model shares: strict fields, and validation errors in an engineer's words."""

import json
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from core.model.faults import InputError, fault_at, unknown

LARGEST_NUMBER = 1e100


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _writable(text: str) -> str:
    try:
        text.encode()
    except UnicodeEncodeError:
        raise ValueError("holds a broken character") from None
    return text


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Probability = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, Field(strict=True, ge=0), BeforeValidator(_whole)]
Flag = Annotated[bool, Field(strict=True)]
Text = Annotated[str, Field(strict=True), AfterValidator(_writable)]

_CAUSES = {
    "missing": "is missing",
    "float_type": "must be a number, not {input}",
    "finite_number": "must be a finite number",
    "int_type": "must be a whole number, not {input}",
    "bool_type": "must be true or false, not {input}",
    "string_type": "must be text, not {input}",
    "string_unicode": "holds a broken character",
    "tuple_type": "must be a list, not {input}",
    "dict_type": "must be an object with keys, not {input}",
    "model_type": "must be an object with keys, not {input}",
    "literal_error": "must be {expected}, not {input}",
    "greater_than": "must be above {gt:g}, not {input}",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "less_than": "must be below {lt:g}, not {input}",
    "less_than_equal": "must be at most {le:g}, not {input}",
    "too_long": "has {actual_length} items, and takes at most {max_length}",
    "too_short": "has {actual_length} items, and needs at least {min_length}",
    "recursion_loop": "is nested too deeply",
    "value_error": "{error}",
}


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, raw: Any) -> Any:
        if isinstance(raw, dict) and not raw.keys() <= cls.__pydantic_fields__.keys():
            for key in raw:
                if key not in cls.__pydantic_fields__:
                    raise ValueError(unknown("key", str(key), cls.__pydantic_fields__))
        return raw

    @classmethod
    def from_dict(cls, raw: object) -> Self:
        """Validates plain JSON data. Raises `InputError`."""
        try:
            return cls.model_validate(raw)
        except ValidationError as error:
            faults = (fault_at(raw, detail["loc"], _cause(detail)) for detail in error.errors())
            raise InputError(*faults) from None

    def to_dict(self) -> dict[str, Any]:
        """Gives plain JSON data with just the keys that were stated."""
        stated = (key for key in self.__dict__ if key in self.model_fields_set)
        return {key: plain(value) for key in stated if (value := self.__dict__[key]) is not None}


class NoSettings(Model):
    pass


def about(title: str, description: str) -> Any:
    """Gives a setting its label and its description, for a form's tooltip and the command line's help."""
    return Field(title=title, description=description)


def plain(value: Any) -> Any:
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value.to_dict() if isinstance(value, Model) else value


def quoted(value: object) -> str:
    """Gives a piece of bad input as text that is short enough for a message."""
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else "a list"
    text = json.dumps(plain(value), ensure_ascii=False, default=str)
    return text if len(text) <= 40 else f"{text[:37]}..."


def _cause(detail: ErrorDetails) -> str:
    template = _CAUSES.get(detail["type"])
    return template.format(input=quoted(detail["input"]), **detail.get("ctx", {})) if template else detail["msg"]
