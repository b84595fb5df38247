"""The inputs that a what-if analysis can set, by name."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError, Place, nearest
from core.model.notation import Notation
from core.model.places import objects, put
from core.model.project import Challenger, Goal, Part, Project
from core.model.quantities import RATE_FORMS, mapped
from core.model.readiness import all_parts, needed_keys

Raw = dict[str, Any]

_REPAIR_TITLES = {"mttr": "repair time (h)", "lead_hours": "lead time (h)", "repair_cost": "repair cost"}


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
    for time, key in (("repair", "mttr"), ("lead", "lead_hours")) if project.is_repaired else ():
        found[f"{time}_time_factor"] = Input(
            f"Factor on all {time} times",
            applies=any(getattr(part, key) for part in all_parts(project)),
            change=partial(_scale_times, key),
            usual=(0.25, 0.5, 1, 2, 4),
        )
    found["interval_width"] = Input(
        "Factor on the width of every range", applies="interval" in forms, change=_scale_intervals
    )
    owners = "blocks" if project.has_blocks else "components"
    found["first_blocks"] = Input(
        f"Number of {owners} taken from the top", parse=Notation.parse_amount, change=_keep_first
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
        if change := inputs[name].change:
            change(raw, value)
        else:
            put(raw, inputs[name].place, value)
        if project.is_repaired and name.startswith("goal.downtime_cost_per_"):
            raw["goal"].pop(f"downtime_cost_per_{'year' if name.endswith('hour') else 'hour'}", None)
    return Project.from_dict(raw)


def _goal_inputs(project: Project) -> dict[str, Input]:
    owns = project.has_ownership
    spans_years = owns or project.objective == "max_savings"
    known = {
        "min_reliability": Input("Required reliability", applies=project.study == "redundancy"),
        "min_availability": Input(
            "Required availability", applies=project.is_repaired, parse=Notation.parse_availability
        ),
        "life_years": Input("Life (years)", is_amount=True, applies=spans_years),
        "discount_rate": Input("Discount rate", applies=spans_years),
        "downtime_cost_per_year": Input("Downtime cost a year", is_amount=True, applies=owns),
        "downtime_cost_per_hour": Input("Downtime cost an hour", is_amount=True, applies=owns and project.is_repaired),
        "maintenance_cost_per_year": Input("Maintenance cost a year", is_amount=True, applies=owns),
        "replacement_factor": Input("Replacement factor", applies=owns),
    }
    others = {key: Input(key.replace("_", " ").capitalize(), applies=False) for key in Goal.model_fields}
    found = {f"goal.{key}": replace(each, place=("goal", key)) for key, each in (known | others | known).items()}
    mission = Input("Mission time (h)", ("mission_hours",), True, bool(project.mission_hours), Notation.parse_time)
    return found | {"mission_hours": mission}


def _part_inputs(project: Project) -> Iterator[tuple[str, Input]]:
    own = ["reliability"] if project.has_blocks else ["energy_saving", "failures_per_year"]
    own += _REPAIR_TITLES if project.is_repaired else ()
    paths = [*((key,) for key in own), *(("data", key) for key in needed_keys(project))]
    owners: list[tuple[Place, str, Sequence[Part | Challenger]]] = [
        *(((*place, "parts"), block.name, block.parts) for place, block in project.all_blocks()),
        *((("components", n, "challengers"), old.name, old.challengers) for n, old in enumerate(project.components)),
    ]
    for place, owner, parts in owners:
        for (index, part), path in product(enumerate(parts), paths):
            key, is_data = path[-1], len(path) > 1
            is_time = not is_data and key in ("mttr", "lead_hours")
            title = f"{owner} / {part.name}: {key if is_data else _REPAIR_TITLES.get(key, key.replace('_', ' '))}"
            yield (
                f"part.{owner}.{part.name}.{key}",
                Input(
                    title,
                    (*place, index, *path),
                    is_amount=is_data or key in _REPAIR_TITLES,
                    applies=not getattr(part, "excluded", False),
                    parse=Notation.parse_time if is_time else Notation.parse,
                ),
            )


def _keep_first(raw: Raw, count: Any) -> None:
    owner, key = (raw, "components") if "components" in raw else (raw.get("system", {}), "blocks")
    if count not in range(1, len(owner.get(key, ())) + 1):
        raise InputError(
            f"first_blocks must be a whole number from 1 to {len(owner.get(key, ()))}, not {quoted(count)}"
        )
    owner[key] = owner[key][: int(count)]


def _scale_times(key: str, raw: Raw, factor: Any) -> None:
    if not isinstance(factor, int | float) or factor < 0:
        raise InputError(f"a factor on times is a plain number of 0 or more, not {quoted(factor)}")
    for holder in _holders(raw):
        if key in holder:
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
        if key in ("reliability", *RATE_FORMS, *_REPAIR_TITLES):
            ends = [min(max(end, 0), 1 if key == "reliability" else math.inf) for end in ends]
        value["interval"] = ends


def quantities_in(project: Raw) -> Iterator[tuple[Raw, str, Raw]]:
    """Each input that counts in this study and is not a plain number, with the object and the key that hold it."""
    keys = ("reliability", "limit", *(_REPAIR_TITLES if project.get("study") == "availability" else ()))
    for node in _holders(project):
        own = [(node, key) for key in keys if key in node]
        if isinstance(life := node.get("reliability"), dict):
            own += [(life, form) for form in RATE_FORMS if form in life]
        for holder, key in own + [(node["data"], key) for key in node.get("data", ())]:
            if isinstance(holder[key], dict):
                yield holder, key, holder[key]


def _holders(project: Raw) -> Iterator[Raw]:
    return (node for _, node in objects(project) if not node.get("excluded"))
