"""How much each block matters to a design's reliability or availability."""

from dataclasses import dataclass

import numpy as np

from core.blocks.arrays import NEVER, to_chances, to_hazard
from core.model.project import Project
from core.problem.result import Result
from core.problem.structure import build_structure


@dataclass(frozen=True)
class Importance:
    birnbaum: float  # the system's reliability with the block working, less that with it failed
    share: float  # of the downtime; or Birnbaum importance times the block's unreliability, scaled to sum to 1


def importances(project: Project, result: Result) -> dict[str, Importance]:
    """For each block that holds units, at the reliabilities that the result reports."""
    structure, slots = build_structure(project)
    number = {block.name: index for index, (_, block) in enumerate(slots)}
    filled = {line.block: result.blocks[line.block] for line in result.design if line.part is not None}
    indices, hazards = [number[name] for name in filled], np.full(len(slots), NEVER)
    hazards[indices] = to_hazard([each.works for each in filled.values()], [each.fails for each in filled.values()])
    for line in result.design:
        if line.part is None:
            hazards[number[line.block]] = line.count
    birnbaum = structure.importances(hazards[:, None])[indices, 0]
    blame = birnbaum * to_chances(hazards[indices])[1]
    return {
        name: Importance(float(stake), float(share) if own.downtime_share is None else own.downtime_share)
        for (name, own), stake, share in zip(filled.items(), birnbaum, blame / (blame.sum() or 1), strict=True)
    }
