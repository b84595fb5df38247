"""The inputs that a what-if analysis can set, by name."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import product
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError, Place, child_of, nearest
from core.model.fields import CHALLENGER, GOAL, PART, PROJECT, RESOURCE, Field, fields_on
from core.model.notation import Notation
from core.model.places import objects, put
from core.model.project import Challenger, Part, Project
from core.model.quantities import RATE_FORMS, mapped
from core.model.readiness import all_parts, fields_of

Raw = dict[str, Any]

_PARSERS = {"availability": Notation.parse_availability, "time": Notation.parse_time, "hours": Notation.parse_time}
_MAY_BE_UNCERTAIN = ("reliability", "quantity", "time")


@dataclass(frozen=True)
class Input:
    title: str
    place: Place = ()  # none for one that changes several values
    is_amount: bool = False  # so that a percentage can only mean a share of its present value
    applies: bool = True  # whether it can make a difference to the project as it stands
    parse: Callable[[Notation, str], Any] = Notation.parse
    change: Callable[[Raw, Any], None] | None = None  # sets one that has no place
    usual: tuple[float, ...] = ()  # values to try for such a one


def inputs_of(project: Project) -> dict[str, Input]:
    """Gives the inputs that a sweep of this project can vary, by name. The limits that are set come first."""
    found = {}
    for index, each in sorted(enumerate(project.resources), key=lambda pair: pair[1].limit is None):
        found[f"limit.{each.name}"] = Input(f"Limit on {each.name}", ("resources", index, "limit"), is_amount=True)
    for field in [*fields_on(GOAL), *(each for each in fields_on(PROJECT) if each.is_amount)]:
        applies = field.is_figure and field.is_shown(project)
        found[".".join(map(str, field.path))] = _input(field, field.label, field.path, applies)
    forms = {form for _, _, value in quantities_in(project.to_dict()) for form in value}
    for index, each in enumerate(project.resources):
        applies = each.limit is not None and bool(forms & {"normal", "uniform"})
        place = ("resources", index, "confidence")
        found[f"confidence.{each.name}"] = Input(f"Confidence for {each.name}", place, applies=applies)
    for field in (each for each in fields_on(PART, study=project.study) if each.kind == "time"):
        found[f"{field.label.lower().replace(' ', '_')}_factor"] = Input(
            f"Factor on all {field.label.lower()}s",
            applies=any(getattr(part, field.key, None) for part in all_parts(project)),
            change=partial(_scale_times, field.key),
            usual=(0.25, 0.5, 1, 2, 4),
        )
    title = "Factor on the width of every range"
    found["interval_width"] = Input(title, applies="interval" in forms, change=_scale_intervals)
    title, keep = f"Number of {project.kind.owners} taken from the top", partial(_keep_first, project.kind.top)
    found["first_blocks"] = Input(title, parse=Notation.parse_amount, change=keep)
    return found | dict(_part_inputs(project))


def present_value(project: Project, place: Place) -> Any:
    """Gives the value at a place in the project as plain data, or None."""
    return plain(reduce(child_of, place, project)) if place else None


def with_inputs(project: Project, inputs: Mapping[str, Input], values: Mapping[str, Any]) -> Project:
    """Gives a copy of the project with these values set, by their names among the project's `inputs`."""
    raw = project.to_dict()
    for name, value in values.items():
        if name not in inputs:
            general = [each for each in inputs if not each.startswith("part.")]
            raise InputError(
                f'unknown input "{name}"; the nearest is "{nearest(name, inputs)}". '
                f"The inputs are {', '.join(general)} and part.BLOCK.PART.KEY"
            )
        if change := inputs[name].change:
            change(raw, value)
        else:
            put(raw, inputs[name].place, value)
        if (key := name.removeprefix("goal.")) in project.kind.downtime_cost_keys:
            for other in set(project.kind.downtime_cost_keys) - {key}:
                raw["goal"].pop(other, None)
    return Project.from_dict(raw)


def _input(field: Field, title: str, place: Place, applies: bool) -> Input:
    return Input(title, place, field.is_amount, applies, _PARSERS.get(field.kind, Notation.parse))


def _part_inputs(project: Project) -> Iterator[tuple[str, Input]]:
    fields = {
        on: [(each, each.is_shown(project)) for each in fields_of(project, on) if each.is_figure]
        for on in (PART, CHALLENGER)
    }
    owners: list[tuple[Place, str, Sequence[Part | Challenger]]] = [
        *(((*place, "parts"), block.name, block.parts) for place, block in project.all_blocks()),
        *((("components", n, "challengers"), old.name, old.challengers) for n, old in enumerate(project.components)),
    ]
    for place, owner, parts in owners:
        for (index, part), (field, counts) in product(enumerate(parts), fields[str(place[-1])]):
            name = field.key if field.within else field.label.lower() + (" (h)" if field.kind == "time" else "")
            title, applies = f"{owner} / {part.name}: {name}", counts and not getattr(part, "excluded", False)
            yield f"part.{owner}.{part.name}.{field.key}", _input(field, title, (*place, index, *field.path), applies)


def _keep_first(top: Place, raw: Raw, count: Any) -> None:
    listed: Any = reduce(child_of, top, raw) or []
    if count not in range(1, len(listed) + 1):
        raise InputError(f"first_blocks must be a whole number from 1 to {len(listed)}, not {quoted(count)}")
    put(raw, top, listed[: int(count)])


def _scale_times(key: str, raw: Raw, factor: Any) -> None:
    if not isinstance(factor, int | float) or factor < 0:
        raise InputError(f"a factor on times is a plain number of 0 or more, not {quoted(factor)}")
    for _, holder in objects(raw):
        if key in holder and not holder.get("excluded"):
            holder[key] = mapped(holder[key], lambda hours: hours * factor)


def _scale_intervals(raw: Raw, factor: Any) -> None:
    if not isinstance(factor, int | float) or factor < 0:
        raise InputError(f"interval_width is a factor of 0 or more on every interval's width, not {quoted(factor)}")
    intervals = [(key, value) for _, key, value in quantities_in(raw) if "interval" in value]
    if not intervals:
        raise InputError("interval_width changes nothing here, since the project has no intervals")
    for key, value in intervals:
        low, high = value["interval"]
        ends = [(low + high) / 2 + side * factor * (high - low) / 2 for side in (-1, 1)]
        if key in (*RATE_FORMS, *(field.key for field in fields_on(PART) if field.is_figure)):
            ends = [min(max(end, 0), 1 if key == "reliability" else math.inf) for end in ends]
        value["interval"] = ends


def quantities_in(project: Raw) -> Iterator[tuple[Raw, str, Raw]]:
    """Yields each input that counts in this study and is no plain number, after its holder and its key."""
    fields = fields_on(PART, RESOURCE, study=project.get("study", "redundancy"))
    keys = [field.key for field in fields if field.kind in _MAY_BE_UNCERTAIN and field.key != "data"]
    for node in (each for _, each in objects(project) if not each.get("excluded")):
        own = [(node, key) for key in keys if key in node]
        if isinstance(life := node.get("reliability"), dict):
            own += [(life, form) for form in RATE_FORMS if form in life]
        for holder, key in own + [(node["data"], key) for key in node.get("data", ())]:
            if isinstance(holder[key], dict):
                yield holder, key, holder[key]
