"""What keeps a project from being solved: empty cells, and settings that do not go together."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain

from core.model.faults import Fault, Place, fault_at, unknown
from core.model.formula import FormulaError, parse_formula
from core.model.paths import has_path
from core.model.project import MOST_UNITS, Block, Challenger, Part, Project, Resource
from core.model.quantities import AgeingLife, Choose, Life, Normal, Uniform, ends

_Found = Iterator[tuple[Place, str]]
_Parts = list[tuple[Place, Part]]
_MISSING = "is missing"


def find_faults(project: Project) -> list[Fault]:
    found = chain(
        _goal_faults(project),
        _resource_faults(project),
        _system_faults(project) if project.has_blocks else _component_faults(project),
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


def cannot_be_filled(block: Block) -> bool:
    """Whether even the most units of its largest part fall short of its demand."""
    return block.demand is not None and bool(block.candidates) and block.fewest_units > block.most_units


def _goal_faults(project: Project) -> _Found:
    goal, objective = project.goal, project.objective
    names = [resource.name for resource in project.resources]
    if (not project.maximises_measure or project.has_ownership) and goal.resource not in names:
        yield ("goal", "resource"), f"the goal needs a resource that holds the price: {_no(goal.resource, names)}"
    if objective in ("min_ownership_cost", "max_savings") and goal.life_years is None:
        yield ("goal", "life_years"), f"{_MISSING}, and this objective needs it"
    if objective == "min_ownership_cost" and project.yearly_downtime_cost is None:
        key = "downtime_cost_per_hour" if project.is_repaired else "downtime_cost_per_year"
        yield ("goal", key), f"{_MISSING}, and this objective needs it"
    if project.is_repaired and None not in (goal.downtime_cost_per_hour, goal.downtime_cost_per_year):
        yield ("goal", "downtime_cost_per_year"), "is given together with downtime_cost_per_hour: keep one of the two"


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
    for name in ("t", "r") if project.is_repaired else ("t",):
        if name in formula.names and project.mission_hours is None:
            yield f"uses {name}, and there is no mission time (mission_hours)"
    if "r" in formula.names and project.study == "replacement":
        yield "uses r, and a replacement study has no unit reliability"
    parts = [part for part in all_parts(project) if not getattr(part, "excluded", False)]
    stated = {key for part in parts for key in part.data}
    for key in formula.data_keys:
        if parts and key not in stated:
            yield f"{unknown('name', key, sorted(stated | {'x', 'r', 't', 'pi'}))}. No part has a value for it"


def _data_faults(place: Place, data: Mapping[str, object], keys: list[str]) -> _Found:
    return (((*place, "data", key), _MISSING) for key in keys if key not in data)


def _system_faults(project: Project) -> _Found:
    keys = needed_keys(project)
    all_keys, is_mission = set(keys), not project.is_repaired
    needs_mission_time = project.mission_hours is None
    for place, block in project.all_blocks():
        if is_mission and _is_plain_and_whole(block, all_keys):
            continue
        parts = [((*place, "parts", index), part) for index, part in enumerate(block.parts) if not part.excluded]
        if not parts and not block.blocks:
            if block.parts:
                yield place, "has no part left to choose, since all of its parts are excluded"
            elif block is project.system:
                yield place, "has no blocks yet: add one, with its part"
            else:
                yield place, "has no parts and no blocks"
        if not block.name and (parts or block.copies or block is not project.system):
            yield (*place, "name"), _MISSING
        for part_place, part in parts:
            if not part.name:
                yield (*part_place, "name"), _MISSING
            if part.reliability is None:
                yield (*part_place, "reliability"), _MISSING
            elif needs_mission_time and (cause := _why_a_mission_time(project, part_place, part)):
                needs_mission_time = False  # one mention is enough, at the place where it is put right
                yield ("mission_hours",), f"is missing: {cause}"
            if not part.data.keys() >= all_keys:
                yield from _data_faults(part_place, part.data, keys)
        if parts:
            yield from _mix_faults(place, block)
            yield from _repair_faults(place, block, parts) if project.is_repaired else _standby_faults(block, parts)
            if block.demand is not None:
                yield from _demand_faults(place, block, parts)
            if block.copies:
                yield (*place, "copies"), "is for a group with no parts of its own: put the block in a group to copy it"
        if block.blocks:
            yield from _arrangement_faults(place, block)


def _is_plain_and_whole(block: Block, keys: set[str]) -> bool:
    """Most blocks of a large mission study are, and this spares them the search for each fault's place."""
    for part in block.parts:
        if part.excluded or not part.name or type(part.reliability) is not float or not part.data.keys() >= keys:
            return False
    return bool(block.name and block.parts and not (block.blocks or block.mix or block.demand or block.copies))


def _why_a_mission_time(project: Project, place: Place, part: Part) -> str | None:
    is_life = type(part.reliability) is not float and isinstance(part.reliability, Life)
    if is_life == project.is_repaired or (not is_life and isinstance(part.reliability, Normal | Uniform | Choose)):
        return None
    needer = fault_at(project, place, "").where
    if is_life:
        return f"the MTBF, failure rate or life of {needer} needs a mission time"
    return f"the reliability of {needer} is a probability, which gives a failure rate only over a stated time"


def _mix_faults(place: Place, block: Block) -> _Found:
    if block.mix and block.redundancy != "active":
        yield (*place, "mix"), "mixed parts do not combine with standby redundancy"
    if block.mix and block.common_cause:
        yield (*place, "mix"), "mixed parts do not combine with common_cause"
    if block.mix and any(isinstance(part.reliability, Choose) for part in block.candidates):
        yield (*place, "mix"), "mixed parts do not combine with a reliability to choose"


def _standby_faults(block: Block, parts: _Parts) -> _Found:
    for place, part in parts if block.redundancy != "active" else ():
        if not isinstance(part.reliability, AgeingLife):
            continue
        if (needed := block.needed_of(part)) > 1:
            cause = f"standby with a Weibull, gamma or lognormal life takes needed = 1, not {needed}"
            yield (*place, "reliability"), cause
        if block.dormancy:
            yield (*place, "reliability"), "warm standby, with a dormancy above 0, needs a constant failure rate"


def _repair_faults(place: Place, block: Block, parts: _Parts) -> _Found:
    if block.mix and block.crews is not None:
        yield (*place, "mix"), "mixed parts do not combine with a limit on crews"
    if block.mix and block.stocks[-1]:
        yield (*place, "mix"), "mixed parts do not combine with spares in stock"
    for part_place, part in parts:
        if part.mttr is None:
            yield (*part_place, "mttr"), f"{_MISSING}: repaired equipment needs its mean time to repair"
        if isinstance(part.reliability, Normal | Uniform | Choose):
            kind = "left to choose" if isinstance(part.reliability, Choose) else "random"
            yield (*part_place, "reliability"), f"cannot be {kind} in an availability study: give a number or a range"
        elif part.reliability is not None and not isinstance(part.reliability, Life) and not ends(part.reliability)[0]:
            yield (*part_place, "reliability"), "of 0 has no finite failure rate"


def _demand_faults(place: Place, block: Block, parts: _Parts) -> _Found:
    if block.needed > 1:
        yield (*place, "needed"), "is given together with a demand, which takes its place: keep one of the two"
    if lacking := [part_place for part_place, part in parts if part.capacity is None]:
        yield from (((*each, "capacity"), f"{_MISSING}, and the block has a demand") for each in lacking)
    elif block.most_units > MOST_UNITS:
        cause = f"needs so many units that the block would pass the limit of {MOST_UNITS:,}"
        yield (*place, "demand"), f"{cause}: are the demand and the capacities in one unit?"
    elif block.min is not None and block.min > block.most_units:
        yield (*place, "min"), f"is above max {block.most_units}, its default"
    elif cannot_be_filled(block) and block.min != 0 and not block.blocks:
        reach = block.most_units * max(part.capacity or 0 for _, part in parts)
        cause = f"no filling can meet {block.demand:.12g}: its max of {block.most_units} gives {reach:.12g} at most"
        yield (*place, "demand"), cause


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
    if not has_path(block.links):
        yield (*place, "links"), 'the network has no path from "in" to "out"'


def _component_faults(project: Project) -> _Found:
    if not project.components:
        yield ("components",), "there are none yet"
    for measure in ("reliability", "availability"):
        if getattr(project.goal, f"min_{measure}") is not None:
            yield ("goal", f"min_{measure}"), f"a replacement study has no system {measure} that could be required"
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
