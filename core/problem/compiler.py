"""From a project to its problem."""

from collections.abc import Callable
from functools import partial

import numpy as np

from core.model.faults import InputError
from core.model.project import Project, SolverChoice
from core.model.readiness import find_faults
from core.problem import goals
from core.problem.benefits import ReplacementProblem, challenger_tallies
from core.problem.catalogue import Catalogue
from core.problem.choice_domain import check_choice_ranges
from core.problem.measures import Columns, Limit
from core.problem.mixing import FEW_MIXTURES, promising_mixtures
from core.problem.options import NO_PART, block_options, component_options
from core.problem.pricing import Pricing
from core.problem.problem import Problem
from core.problem.repair_model import RepairModel
from core.problem.simulation import Simulator, needs_draws
from core.problem.structure import Group, Slot, build_structure
from core.problem.survival import Survival, mission_chances
from core.problem.tallies import Behaviour, BlockTallies, lay_out_columns
from core.support.arrays import Floats
from core.support.interruption import without_collecting

_NO_MIXTURES = np.zeros((0, 0), dtype=np.intp)


@without_collecting()
def compile_project(project: Project, seed: int | None = None, sift_above: float = FEW_MIXTURES) -> Problem:
    """Turns a project into arrays. A block with more than `sift_above` mixtures keeps only the undominated ones.

    Raises `InputError` for a project that is unfinished or cannot be worked out.
    """
    if faults := find_faults(project):
        raise InputError(*faults)
    seed = seed_for(project, seed)
    return _COMPILERS[project.study](project, seed, sift_above)


def seed_for(project: Project, given: int | None) -> int:
    if given is None:
        return project.solver.seed or 0
    return SolverChoice.from_dict({"seed": given}).seed or 0


def _of_blocks(
    block_model: Callable[[Catalogue, Pricing, Floats], Behaviour], project: Project, seed: int, sift_above: float
) -> Problem:
    structure, slots = build_structure(project)
    catalogue = Catalogue(project, slots)
    # Too many options are refused before any work is spent on them.
    mixed = [slot for slot, block in enumerate(catalogue.blocks) if block.mix and not block.copies]
    options = block_options(catalogue, dict.fromkeys(mixed, _NO_MIXTURES))
    chances = mission_chances(catalogue)
    pricing = Pricing(project, [part.data for part in catalogue.parts], catalogue.place_of, chances[:2])
    behaviour = block_model(catalogue, pricing, chances)
    check_choice_ranges(pricing, options, behaviour.choices)
    block_tallies = BlockTallies(catalogue, pricing, behaviour)
    columns = block_tallies.columns
    if mixed:
        listed = promising_mixtures(block_tallies, sift_above)
        options, block_tallies.sifted = block_options(catalogue, listed), list(listed)
    return Problem(
        project=project,
        slot_names=[block.name for block in catalogue.blocks],
        part_names=[part.name for part in catalogue.parts],
        structure=structure,
        options=options,
        columns=columns,
        tallies=block_tallies.of_options(options),
        ranking=goals.ranking(project, columns, project.objective),
        limits=_limits(pricing, columns),
        pricing=pricing,
        simulator=Simulator(pricing, seed),
        blocks=block_tallies,
        choices=behaviour.choices,
    )


def _replacement(project: Project, seed: int, _: float) -> Problem:
    components = project.components
    challengers = [challenger for component in components for challenger in component.challengers]
    places = [
        ("components", index, "challengers", number)
        for index, component in enumerate(components)
        for number in range(len(component.challengers))
    ]
    options = component_options(components)
    pricing = Pricing(project, [challenger.data for challenger in challengers], places.__getitem__)
    columns = lay_out_columns(pricing, hazard_intervals=False, with_extra=True, extra_intervals=False)
    tallies = np.zeros((len(options.part), columns.count), order="F")
    tallies[options.part != NO_PART] = challenger_tallies(project, columns, pricing)
    return ReplacementProblem(
        project=project,
        slot_names=[component.name for component in components],
        part_names=[challenger.name for challenger in challengers],
        structure=Group("", tuple(Slot(component.name, index) for index, component in enumerate(components))),
        options=options,
        columns=columns,
        tallies=tallies,
        ranking=goals.ranking(project, columns, project.objective),
        limits=_limits(pricing, columns),
        pricing=pricing,
        simulator=Simulator(pricing, seed),
        blocks=None,
        choices={},
    )


def _limits(pricing: Pricing, columns: Columns) -> tuple[Limit, ...]:
    project = pricing.project
    limited = [index for index, resource in enumerate(project.resources) if resource.limit is not None]
    return (
        *(goals.resource_limit(project, columns, index, needs_draws(pricing, index)) for index in limited),
        *goals.floor_limits(project.floor, columns),
    )


_COMPILERS: dict[str, Callable[[Project, int, float], Problem]] = {
    "redundancy": partial(_of_blocks, Survival),
    "availability": partial(_of_blocks, RepairModel),
    "replacement": _replacement,
}
