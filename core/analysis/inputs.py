"""The inputs that a what-if study can set, by name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError, Place, nearest
from core.model.project import Challenger, Goal, Part, Project
from core.model.readiness import needed_keys

Raw = dict[str, Any]


@dataclass(frozen=True)
class Input:
    title: str
    place: Place = ()  # none for one that changes several values
    is_amount: bool = False  # so that a percentage can only mean a share of its present value
    applies: bool = True  # whether it can make a difference to the project as it stands


def inputs_of(project: Project) -> dict[str, Input]:
    """By name. The limits that are set come first."""
    found = {}
    for index, each in sorted(enumerate(project.resources), key=lambda pair: pair[1].limit is None):
        found[f"limit.{each.name}"] = Input(f"Limit on {each.name}", ("resources", index, "limit"), is_amount=True)
    found |= _goal_inputs(project)
    forms = {form for _, _, value in quantities_in(project.to_dict()) for form in value}
    for index, each in enumerate(project.resources):
        applies = each.limit is not None and bool(forms & {"normal", "uniform"})
        place = ("resources", index, "confidence")
        found[f"confidence.{each.name}"] = Input(f"Confidence for {each.name}", place, applies=applies)
    found["interval_width"] = Input("Factor on the width of every range", applies="interval" in forms)
    found["first_blocks"] = Input(
        f"Number of {'blocks' if project.study == 'redundancy' else 'components'} taken from the top"
    )
    return found | dict(_part_inputs(project))


def present_value(project: Project, place: Place) -> Any:
    """As plain data, or None."""
    node: Any = project if place else None
    for step in place:
        node = (
            node[step] if isinstance(step, int) else node.get(step) if isinstance(node, dict) else getattr(node, step)
        )
    return plain(node)


def with_inputs(project: Project, inputs: Mapping[str, Input], values: Mapping[str, Any]) -> Project:
    """`inputs` are the project's."""
    raw = project.to_dict()
    for name, value in values.items():
        if name not in inputs:
            general = [each for each in inputs if not each.startswith("part.")]
            raise InputError(
                f'unknown input "{name}"; the nearest is "{nearest(name, inputs)}". '
                f"The inputs are {', '.join(general)} and part.BLOCK.PART.KEY"
            )
        if place := inputs[name].place:
            _put(place, raw, value)
        else:
            (_keep_first if name == "first_blocks" else _scale_intervals)(raw, value)
    return Project.from_dict(raw)


def _goal_inputs(project: Project) -> dict[str, Input]:
    is_redundancy, owns = project.study == "redundancy", project.has_ownership
    spans_years = owns or project.objective == "max_savings"
    known = {
        "min_reliability": Input("Least reliability", applies=is_redundancy),
        "life_years": Input("Life (years)", is_amount=True, applies=spans_years),
        "discount_rate": Input("Discount rate", applies=spans_years),
        "downtime_cost_per_year": Input("Downtime cost a year", is_amount=True, applies=owns),
        "maintenance_cost_per_year": Input("Maintenance cost a year", is_amount=True, applies=owns),
        "replacement_factor": Input("Replacement factor", applies=owns),
    }
    others = {key: Input(key.replace("_", " ").capitalize(), applies=False) for key in Goal.model_fields}
    found = {f"goal.{key}": replace(each, place=("goal", key)) for key, each in (known | others | known).items()}
    return found | {"mission_hours": Input("Mission time (h)", ("mission_hours",), True, bool(project.mission_hours))}


def _part_inputs(project: Project) -> Iterator[tuple[str, Input]]:
    own = ["reliability"] if project.study == "redundancy" else ["energy_saving", "failures_per_year"]
    paths = [*((key,) for key in own), *(("data", key) for key in needed_keys(project))]
    owners: list[tuple[Place, str, Sequence[Part | Challenger]]] = [
        *(((*place, "parts"), block.name, block.parts) for place, block in project.all_blocks()),
        *((("components", n, "challengers"), old.name, old.challengers) for n, old in enumerate(project.components)),
    ]
    for place, owner, parts in owners:
        for (index, part), path in product(enumerate(parts), paths):
            key, is_data = path[-1], len(path) > 1
            title = f"{owner} / {part.name}: {key if is_data else key.replace('_', ' ')}"
            yield f"part.{owner}.{part.name}.{key}", Input(title, (*place, index, *path), is_amount=is_data)


def _put(place: Place, raw: Raw, value: Any) -> None:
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
