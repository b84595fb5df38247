"""Whether a group works, by counting and by following links, with none of the decision diagrams."""

import numpy as np

from core.model.project import Block
from core.support.arrays import Bools


def group_works(group: Block, up: Bools) -> Bools:
    """Says whether a group works in each trial, from whether its children are `up`, by child and trial."""
    if group.arrangement != "network":
        return up.sum(axis=0) >= (group.blocks_needed if group.arrangement == "parallel" else len(up))
    alive = {child.name: own for child, own in zip(group.blocks, up, strict=True)} | {"out": True}
    fed = {name: np.zeros(up.shape[1], dtype=bool) for name in alive} | {"in": np.ones(up.shape[1], dtype=bool)}
    before = -1
    while (count := sum(map(np.count_nonzero, fed.values()))) > before:
        before = count
        for source, target in group.links:
            fed[target] |= fed[source] & alive[target]
    return fed["out"]
