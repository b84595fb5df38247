"""The inputs that a what-if study can set, by name."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError, nearest
from core.model.notation import Notation
from core.model.project import Goal, Project
from core.model.readiness import needed_keys

Raw = dict[str, Any]
MOST_VALUES = 2000


def input_names(project: Project) -> list[str]:
    return list(_setters(project))


def with_inputs(project: Project, values: Mapping[str, Any]) -> Project:
    setters, raw = _setters(project), project.to_dict()
    for name, value in values.items():
        if name not in setters:
            general = [each for each in setters if not each.startswith("part.")]
            raise InputError(
                f'unknown input "{name}"; the nearest is "{nearest(name, setters)}". '
                f"The inputs are {', '.join(general)} and part.BLOCK.PART.KEY"
            )
        setters[name](raw, value)
    return Project.from_dict(raw)


def read_values(words: Iterable[str], notation: Notation) -> list[Any]:
    """Each word is a value, or START:END:STEP."""
    values = []
    for word in words:
        values += _range(word, notation) if word.count(":") == 2 and "{" not in word else [read_value(word, notation)]
    if not values:
        raise InputError("there are no values: give some, such as 10 20 30, or a range, such as 10:30:5")
    return values


def read_value(word: str, notation: Notation) -> Any:
    with suppress(InputError):
        return notation.parse(word)
    with suppress(ValueError):
        return json.loads(word)
    return word


def _range(word: str, notation: Notation) -> list[Any]:
    start, end, step = (Decimal(repr(notation.parse_number(text))) for text in word.split(":"))
    if not step.is_finite() or step == 0 or not 0 <= (end - start) / step < MOST_VALUES:
        raise InputError(
            f'the range "{word}" is empty or too long: START:END:STEP must give 1 to {MOST_VALUES:,} values'
        )
    return [plain(float(start + step * index)) for index in range(int((end - start) / step) + 1)]


def _setters(project: Project) -> dict[str, Callable[[Raw, Any], None]]:
    setters: dict[str, Callable[[Raw, Any], None]] = {}
    for key in ("limit", "confidence"):
        for index, resource in enumerate(project.resources):
            setters[f"{key}.{resource.name}"] = partial(_put, ("resources", index, key))
    setters |= {f"goal.{key}": partial(_put, ("goal", key)) for key in Goal.model_fields}
    setters |= {
        "mission_hours": partial(_put, ("mission_hours",)),
        "interval_width": _scale_intervals,
        "first_blocks": _keep_first,
    }
    data: list[tuple[str, ...]] = [("data", key) for key in needed_keys(project)]
    for place, block in project.all_blocks():
        for index, part in enumerate(block.parts):
            for path in (("reliability",), *data):
                setters[f"part.{block.name}.{part.name}.{path[-1]}"] = partial(_put, (*place, "parts", index, *path))
    for number, component in enumerate(project.components):
        for index, challenger in enumerate(component.challengers):
            for path in (("energy_saving",), ("failures_per_year",), *data):
                where: tuple[str | int, ...] = ("components", number, "challengers", index, *path)
                setters[f"part.{component.name}.{challenger.name}.{path[-1]}"] = partial(_put, where)
    return setters


def _put(place: tuple[str | int, ...], raw: Raw, value: Any) -> None:
    node: Any = raw
    for step in place[:-1]:
        node = node[step] if isinstance(step, int) else node.setdefault(step, {})
    node[place[-1]] = value


def _keep_first(raw: Raw, count: Any) -> None:
    owner, key = (raw, "components") if "components" in raw else (raw.get("system", {}), "blocks")
    if count not in range(1, len(owner.get(key, ())) + 1):
        raise InputError(
            f"first_blocks must be a whole number from 1 to {len(owner.get(key, ()))}, not {quoted(count)}"
        )
    owner[key] = owner[key][: int(count)]


def _scale_intervals(raw: Raw, factor: Any) -> None:
    if not isinstance(factor, int | float) or factor < 0:
        raise InputError(f"interval_width is a factor of 0 or more on every interval's width, not {quoted(factor)}")
    intervals = [(key, value) for _, key, value in quantities_in(raw) if "interval" in value]
    if not intervals:
        raise InputError("interval_width changes nothing here, since the project has no intervals")
    for key, value in intervals:
        low, high = value["interval"]
        ends = [(low + high) / 2 + side * factor * (high - low) / 2 for side in (-1, 1)]
        value["interval"] = [min(max(end, 0), 1) for end in ends] if key == "reliability" else ends


def quantities_in(node: Any) -> Iterator[tuple[Raw, str, Raw]]:
    """Each reliability, use or limit that is not a plain number, with the object and the key that hold it."""
    if isinstance(node, list):
        for item in node:
            yield from quantities_in(item)
    elif isinstance(node, dict):
        own = [(node, key) for key in ("reliability", "limit") if key in node]
        for holder, key in own + [(node["data"], key) for key in node.get("data", ())]:
            if isinstance(holder[key], dict):
                yield holder, key, holder[key]
        for key in ("resources", "system", "blocks", "parts", "components", "challengers"):
            yield from quantities_in(node.get(key))
