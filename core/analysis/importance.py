"""How much each block matters to a design's reliability or availability."""

from dataclasses import dataclass

from core.analysis.layout import Layout
from core.model.project import Project
from core.problem.result import Result
from core.support.arrays import to_failure


@dataclass(frozen=True)
class Importance:
    birnbaum: float  # the system's reliability with the block working, less that with it failed
    share: float  # of the downtime; or Birnbaum importance times the block's unreliability, scaled to sum to 1


def importances(project: Project, result: Result) -> dict[str, Importance]:
    """Gives each block's Birnbaum importance and share of the failures or downtime. An empty block has no share."""
    layout = Layout(project, result)
    filled, hazards = list(layout.filled), layout.as_reported()
    birnbaum = layout.structure.importances(hazards)[:, 0]
    stakes, found = birnbaum[filled] * to_failure(hazards[filled, 0]), {}
    for slot, share in zip(filled, (stakes / (stakes.sum() or 1)).tolist(), strict=True):
        name = layout.blocks[slot].name
        of_downtime = result.blocks[name].downtime_share
        found[name] = Importance(float(birnbaum[slot]), share if of_downtime is None else of_downtime)
    for slot, block in enumerate(layout.blocks):
        if not block.blocks and block.name in result.blocks:
            found.setdefault(block.name, Importance(float(birnbaum[slot]), 0.0))
    return found
