"""How much each block matters to a design's reliability."""

from dataclasses import dataclass

import numpy as np

from core.blocks.arrays import NEVER, to_chances, to_hazard
from core.model.project import Project
from core.problem.result import Result
from core.problem.structure import Slot, build_structure, in_series


@dataclass(frozen=True)
class Importance:
    birnbaum: float  # the system's reliability with the block working, less that with it failed
    share: float  # of the unreliability: Birnbaum importance times the block's unreliability, scaled to sum to 1


def importances(project: Project, result: Result) -> dict[str, Importance]:
    """For each block that holds units, at the reliabilities that the result reports."""
    structure, slots = build_structure(project)
    filled = {line.block for line in result.design}
    hazards = np.full(len(slots), NEVER)
    indices = [index for index, (_, block) in enumerate(slots) if block.name in filled]
    figures = [result.blocks[slots[index][1].name] for index in indices]
    hazards[indices] = to_hazard([each.reliability for each in figures], [each.unreliability for each in figures])

    members = in_series(structure)
    own = np.array([member.hazard(hazards[:, None])[0] for member in members])
    others = np.append(0, np.cumsum(own[:-1])) + np.append(np.cumsum(own[:0:-1])[::-1], 0)
    birnbaum = np.zeros(len(slots))
    for member, rest in zip(members, np.exp(-others), strict=True):
        inside = np.array(member.slots)
        if isinstance(member, Slot):
            birnbaum[inside] = rest
            continue
        failures = []
        for forced in (NEVER, 0):
            trials = np.repeat(hazards[:, None], len(inside), axis=1)
            trials[inside, np.arange(len(inside))] = forced
            failures.append(to_chances(member.hazard(trials))[1])
        birnbaum[inside] = rest * np.maximum(failures[0] - failures[1], 0)
    blame = (birnbaum * to_chances(hazards)[1])[indices]
    shares = blame / (blame.sum() or 1)
    return {
        slots[index][1].name: Importance(float(birnbaum[index]), float(share))
        for index, share in zip(indices, shares, strict=True)
    }
