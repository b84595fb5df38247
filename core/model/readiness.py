"""What keeps a project from being solved: empty cells, and settings that do not go together."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from core.model.faults import Fault, Place, fault_at, unknown
from core.model.fields import PART, UNCERTAIN, Field, fields_on
from core.model.figures import titled
from core.model.formula import FormulaError, parse_formula
from core.model.paths import has_path
from core.model.project import MOST_UNITS, Block, Challenger, Part, Project, Resource
from core.model.quantities import Choose, ConstantRate, Life
from core.model.studies.study import MISSING, Found, missing_data

_Parts = list[tuple[Place, Part]]
_SYSTEM = ("system",)


def find_faults(project: Project) -> list[Fault]:
    keys = needed_keys(project)
    own = project.kind.faults(project, keys)
    found = chain(_goal_faults(project), _resource_faults(project), own, _system_faults(project, keys))
    return [*project.contradictions(), *(fault_at(project, place, cause) for place, cause in found)]


def resource_keys(resource: Resource) -> tuple[str, ...]:
    """Gives the keys of the data that each part needs for a resource, or none if its formula cannot be read."""
    if resource.formula is None:
        return (resource.name,) if resource.name else ()
    with suppress(FormulaError):
        return parse_formula(resource.formula).data_keys
    return ()


def needed_keys(project: Project) -> list[str]:
    return list(dict.fromkeys(key for resource in project.resources for key in resource_keys(resource)))


def fields_of(project: Project, *owners: str) -> Iterator[Field]:
    """Yields these objects' fields in the project's kind of study, with one for each item of data that it needs.

    A formula's own data keeps its exact name, since letter case tells such names apart.
    """
    direct = {each.name: titled(each.name, each.unit) for each in project.resources if each.formula is None}
    for field in fields_on(*owners, study=project.study):
        if field.key != "data":
            yield field
            continue
        for key in needed_keys(project):
            hint = f"The {key} of one unit. {UNCERTAIN}"
            yield Field(field.on, key, direct.get(key, key), field.kind, hint=hint, within=field.key)


def all_parts(project: Project) -> Iterator[Part | Challenger]:
    for _, block in project.all_blocks():
        yield from block.parts
    for component in project.components:
        yield from component.challengers


def uncertain_forms(project: Project) -> tuple[set[type], set[type]]:
    """Gives the types that the reliabilities and repair data take, and those that the uses and limits take."""
    keys, parts = needed_keys(project), [part for part in all_parts(project) if not getattr(part, "excluded", False)]
    amounts: set[type] = {type(part.data.get(key)) for part in parts for key in keys}
    amounts |= {type(resource.limit) for resource in project.resources}
    lives = [part.reliability for part in parts if type(part) is Part]
    laws = [life for life in lives if type(life) is not float]  # asking a model class is slow
    forms = {type(next(iter(life))[1] if isinstance(life, ConstantRate) else life) for life in laws}
    for field in fields_on(PART, study=project.study):
        if field.kind in ("time", "quantity") and field.key != "data":
            forms |= {type(getattr(part, field.key, None)) for part in parts}
    return forms, amounts


def cannot_be_filled(block: Block) -> bool:
    """Says whether even the most units of a block's largest part fall short of its demand."""
    return block.demand is not None and bool(block.candidates) and block.fewest_units > block.most_units


def _goal_faults(project: Project) -> Found:
    goal, objective = project.goal, project.objective
    names = [resource.name for resource in project.resources]
    if (not project.maximises_measure or project.has_ownership) and goal.resource not in names:
        yield ("goal", "resource"), f"the goal needs a resource that holds the price: {_no(goal.resource, names)}"
    if objective in ("min_ownership_cost", "max_savings") and goal.life_years is None:
        yield ("goal", "life_years"), f"{MISSING}, and this objective needs it"
    if objective == "min_ownership_cost" and project.yearly_downtime_cost is None:
        yield ("goal", project.kind.downtime_cost_keys[0]), f"{MISSING}, and this objective needs it"


def _no(name: str, names: list[str]) -> str:
    return unknown("resource", name, names) if names else f'add one called "{name}"'


def _resource_faults(project: Project) -> Found:
    for index, resource in enumerate(project.resources):
        if not resource.name:
            yield ("resources", index, "name"), MISSING
        if resource.formula is not None:
            for cause in _formula_faults(project, resource.formula):
                yield ("resources", index, "formula"), cause


def _formula_faults(project: Project, text: str) -> Iterator[str]:
    try:
        formula = parse_formula(text)
    except FormulaError as error:
        yield str(error)
        return
    yield from project.kind.formula_faults(project, formula.names)
    parts = [part for part in all_parts(project) if not getattr(part, "excluded", False)]
    stated = {key for part in parts for key in part.data}
    for key in formula.data_keys:
        if parts and key not in stated:
            yield f"{unknown('name', key, sorted(stated | {'x', 'r', 't', 'pi'}))}. No part has a value for it"


def _system_faults(project: Project, keys: list[str]) -> Found:
    kind, all_keys, lacks_mission_time = project.kind, set(keys), project.mission_hours is None
    for place, block in kind.blocks(project):
        if kind.is_plainly_sound(block, all_keys):
            continue
        parts = [((*place, "parts", index), part) for index, part in enumerate(block.parts) if not part.excluded]
        if not parts and not block.blocks:
            if block.parts:
                yield place, "has no part left to choose, since all of its parts are excluded"
            elif place == _SYSTEM:
                yield place, "has no blocks yet: add one, with its part"
            else:
                yield place, "has no parts and no blocks"
        if not block.name and (parts or block.copies or place != _SYSTEM):
            yield (*place, "name"), MISSING
        for part_place, part in parts:
            if not part.name:
                yield (*part_place, "name"), MISSING
            if part.reliability is None:
                yield (*part_place, "reliability"), MISSING
            elif lacks_mission_time and kind.needs_mission_time(part.reliability):
                lacks_mission_time = False  # one mention is enough, at the place where it is put right
                yield ("mission_hours",), f"is missing: {_why_a_mission_time(project, part_place, part)}"
            if not part.data.keys() >= all_keys:
                yield from missing_data(part_place, part.data, keys)
        if parts:
            yield from _mix_faults(place, block)
            yield from kind.block_faults(place, block, parts)
            if block.demand is not None:
                yield from _demand_faults(place, block, parts)
            if block.copies:
                yield (*place, "copies"), "is for a group with no parts of its own: put the block in a group to copy it"
        if block.blocks:
            yield from _arrangement_faults(place, block)


def _why_a_mission_time(project: Project, place: Place, part: Part) -> str:
    needer = fault_at(project, place, "").where
    if isinstance(part.reliability, Life):
        return f"the MTBF, failure rate or life of {needer} needs a mission time"
    return f"the reliability of {needer} is a probability, which gives a failure rate only over a stated time"


def _mix_faults(place: Place, block: Block) -> Found:
    if block.mix and block.redundancy != "active":
        yield (*place, "mix"), "mixed parts do not combine with standby redundancy"
    if block.mix and block.common_cause:
        yield (*place, "mix"), "mixed parts do not combine with common_cause"
    if block.mix and any(isinstance(part.reliability, Choose) for part in block.candidates):
        yield (*place, "mix"), "mixed parts do not combine with a reliability to choose"


def _demand_faults(place: Place, block: Block, parts: _Parts) -> Found:
    if block.needed > 1:
        yield (*place, "needed"), "is given together with a demand, which takes its place: keep one of the two"
    if lacking := [part_place for part_place, part in parts if part.capacity is None]:
        yield from (((*each, "capacity"), f"{MISSING}, and the block has a demand") for each in lacking)
    elif block.most_units > MOST_UNITS:
        cause = f"needs so many units that the block would pass the limit of {MOST_UNITS:,}"
        yield (*place, "demand"), f"{cause}: are the demand and the capacities in one unit?"
    elif block.min is not None and block.min > block.most_units:
        yield (*place, "min"), f"is above max {block.most_units}, its default"
    elif cannot_be_filled(block) and block.min != 0 and not block.blocks:
        reach = block.most_units * max(part.capacity or 0 for _, part in parts)
        cause = f"no filling can meet {block.demand:.12g}: its max of {block.most_units} gives {reach:.12g} at most"
        yield (*place, "demand"), cause


def _arrangement_faults(place: Place, block: Block) -> Found:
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
    if not has_path(block.links):
        yield (*place, "links"), 'the network has no path from "in" to "out"'
