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


def importances_of_empty(project: Project, result: Result) -> dict[str, Importance]:
    """Gives the importance of each block that a design leaves empty. With no units to fail, it has no share."""
    layout = Layout(project, result)
    birnbaum = layout.structure.importances(layout.as_reported())[:, 0]
    return {
        block.name: Importance(float(birnbaum[slot]), 0.0)
        for slot, block in enumerate(layout.blocks)
        if slot not in layout.filled and not block.blocks and block.name in result.blocks
    }


def importances(project: Project, result: Result) -> dict[str, Importance]:
    """Gives the Birnbaum importance of each block that holds units, and its share of the failures or downtime."""
    layout = Layout(project, result)
    indices, hazards = list(layout.filled), layout.as_reported()
    filled = {lines[0].block: result.blocks[lines[0].block] for lines in layout.filled.values()}
    birnbaum = layout.structure.importances(hazards)[indices, 0]
    shares = birnbaum * to_failure(hazards[indices, 0])
    return {
        name: Importance(float(stake), float(share) if own.downtime_share is None else own.downtime_share)
        for (name, own), stake, share in zip(filled.items(), birnbaum, shares / (shares.sum() or 1), strict=True)
    }
