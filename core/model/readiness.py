"""What keeps a project from being solved: empty cells, and settings that do not go together."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain

from core.model.faults import Fault, Place, fault_at, unknown
from core.model.formula import FormulaError, parse_formula
from core.model.project import Block, Challenger, Part, Project, Resource
from core.model.quantities import Choose, Gamma, Life, Weibull

_Found = Iterator[tuple[Place, str]]
_MISSING = "is missing"


def find_faults(project: Project) -> list[Fault]:
    found = chain(
        _goal_faults(project),
        _resource_faults(project),
        _system_faults(project) if project.study == "redundancy" else _component_faults(project),
    )
    return [*project.contradictions(), *(fault_at(project, place, cause) for place, cause in found)]


def resource_keys(resource: Resource) -> tuple[str, ...]:
    """The data that each part needs for this resource. None are known for a formula that cannot be read."""
    if resource.formula is None:
        return (resource.name,) if resource.name else ()
    with suppress(FormulaError):
        return parse_formula(resource.formula).data_keys
    return ()


def needed_keys(project: Project) -> list[str]:
    return list(dict.fromkeys(key for resource in project.resources for key in resource_keys(resource)))


def all_parts(project: Project) -> Iterator[Part | Challenger]:
    for _, block in project.all_blocks():
        yield from block.parts
    for component in project.components:
        yield from component.challengers


def reached_from(start: str, links: Sequence[tuple[str, str]]) -> set[str]:
    reached = {start}
    while ahead := {target for source, target in links if source in reached} - reached:
        reached |= ahead
    return reached


def _goal_faults(project: Project) -> _Found:
    goal, objective = project.goal, project.objective
    names = [resource.name for resource in project.resources]
    if (objective != "max_reliability" or project.has_ownership) and goal.resource not in names:
        yield ("goal", "resource"), f"the goal needs a resource that holds the price: {_no(goal.resource, names)}"
    if objective in ("min_ownership_cost", "max_savings") and goal.life_years is None:
        yield ("goal", "life_years"), f"{_MISSING}, and this objective needs it"
    if objective == "min_ownership_cost" and goal.downtime_cost_per_year is None:
        yield ("goal", "downtime_cost_per_year"), f"{_MISSING}, and this objective needs it"


def _no(name: str, names: list[str]) -> str:
    return unknown("resource", name, names) if names else f'add one called "{name}"'


def _resource_faults(project: Project) -> _Found:
    for index, resource in enumerate(project.resources):
        if not resource.name:
            yield ("resources", index, "name"), _MISSING
        if resource.formula is not None:
            for cause in _formula_faults(project, resource.formula):
                yield ("resources", index, "formula"), cause


def _formula_faults(project: Project, text: str) -> Iterator[str]:
    try:
        formula = parse_formula(text)
    except FormulaError as error:
        yield str(error)
        return
    if "t" in formula.names and project.mission_hours is None:
        yield "uses t, and there is no mission time (mission_hours)"
    if "r" in formula.names and project.study == "replacement":
        yield "uses r, and a replacement study has no unit reliability"
    parts = list(all_parts(project))
    stated = {key for part in parts for key in part.data}
    for key in formula.data_keys:
        if parts and key not in stated:
            yield f"{unknown('name', key, sorted(stated | {'x', 'r', 't', 'pi'}))}. No part has a value for it"


def _data_faults(place: Place, data: Mapping[str, object], keys: list[str]) -> _Found:
    return (((*place, "data", key), _MISSING) for key in keys if key not in data)


def _system_faults(project: Project) -> _Found:
    keys = needed_keys(project)
    all_keys = set(keys)
    needs_mission_time = project.mission_hours is None
    for place, block in project.all_blocks():
        if not block.parts and not block.blocks:
            yield (
                place,
                "has no blocks yet: add one, with its part"
                if block is project.system
                else "has no parts and no blocks",
            )
        if not block.name and (block.parts or block is not project.system):
            yield (*place, "name"), _MISSING
        for index, part in enumerate(block.parts):
            part_place = (*place, "parts", index)
            if not part.name:
                yield (*part_place, "name"), _MISSING
            if part.reliability is None:
                yield (*part_place, "reliability"), _MISSING
            elif needs_mission_time and type(part.reliability) is not float and isinstance(part.reliability, Life):
                needs_mission_time = False  # one mention is enough, at the place where it is put right
                needer = fault_at(project, part_place, "").where
                yield ("mission_hours",), f"is missing: the MTBF, failure rate or life of {needer} needs a mission time"
            if not part.data.keys() >= all_keys:
                yield from _data_faults(part_place, part.data, keys)
        if block.parts:
            yield from _unit_faults(place, block)
        if block.blocks:
            yield from _arrangement_faults(place, block)


def _unit_faults(place: Place, block: Block) -> _Found:
    if block.mix and block.redundancy != "active":
        yield (*place, "mix"), "mixed parts do not combine with standby redundancy"
    if block.mix and block.common_cause:
        yield (*place, "mix"), "mixed parts do not combine with common_cause"
    if block.mix and any(isinstance(part.reliability, Choose) for part in block.parts):
        yield (*place, "mix"), "mixed parts do not combine with a reliability to choose"
    if block.redundancy != "active" and block.needed > 1:
        for index, part in enumerate(block.parts):
            if isinstance(part.reliability, Weibull | Gamma):
                cause = f"standby with a Weibull or gamma life takes needed = 1, not {block.needed}"
                yield (*place, "parts", index, "reliability"), cause


def _arrangement_faults(place: Place, block: Block) -> _Found:
    if block.arrangement == "parallel" and block.blocks_needed > len(block.blocks):
        yield (*place, "blocks_needed"), f"is {block.blocks_needed}, and the group has {len(block.blocks)} blocks"
    if block.arrangement != "network":
        return
    names = [child.name for child in block.blocks]
    for index, name in enumerate(names):
        if name in ("in", "out"):
            yield (*place, "blocks", index, "name"), f'"{name}" names an end of the network'
    for index, link in enumerate(block.links):
        for name, end, wrong_end in zip(link, ("in", "out"), ("out", "in"), strict=True):
            if name == wrong_end:
                yield (*place, "links", index), 'points the wrong way: links run from "in" towards "out"'
            elif name != end and name not in names:
                yield (*place, "links", index), unknown("block in this network:", name, [*names, end])
    if "out" not in reached_from("in", block.links):
        yield (*place, "links"), 'the network has no path from "in" to "out"'


def _component_faults(project: Project) -> _Found:
    if not project.components:
        yield ("components",), "there are none yet"
    if project.goal.min_reliability is not None:
        yield ("goal", "min_reliability"), "a replacement study has no system reliability to hold to a floor"
    keys = needed_keys(project)
    fields = ["name", "failures_per_year"]
    if project.objective == "max_savings":
        fields += ["failure_cost", "energy_cost_per_year"]
    for index, component in enumerate(project.components):
        place = ("components", index)
        for field in fields:
            if getattr(component, field) in (None, ""):
                yield (*place, field), _MISSING
        if component.must_replace and not component.challengers:
            yield (*place, "must_replace"), "is set, and the component has no challenger"
        for number, challenger in enumerate(component.challengers):
            if not challenger.name:
                yield (*place, "challengers", number, "name"), _MISSING
            yield from _data_faults((*place, "challengers", number), challenger.data, keys)
