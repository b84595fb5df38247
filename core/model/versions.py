"""The oldest format version that can hold a project, so that a file opens in as many releases as it can."""

from collections.abc import Mapping
from typing import Any

from core.model.quantities import RATE_FORMS

FORMAT_VERSION = 2

_NEW_IN_GOAL = {"min_availability", "downtime_cost_per_hour"}
_NEW_IN_BLOCK = {"demand", "copies", "copies_needed", "dormancy", "crews", "min_stock", "max_stock", "changeover_hours"}
_NEW_IN_PART = {"capacity", "excluded", "mttr", "lead_hours", "repair_cost"}


def version_for(project: Mapping[str, Any]) -> int:
    """Of a valid project as plain data."""
    lines = (line for kept in project.get("designs", ()) for line in kept["design"])
    is_new = (
        project.get("study") == "availability"
        or "report" in project
        or not _NEW_IN_GOAL.isdisjoint(project.get("goal", ()))
        or any("counts_stock" in resource for resource in project.get("resources", ()))
        or any("stock" in line or "part" not in line for line in lines)
        or _is_new_block(project.get("system", {}))
    )
    return 2 if is_new else 1


def _is_new_block(block: Mapping[str, Any]) -> bool:
    return (
        not _NEW_IN_BLOCK.isdisjoint(block)
        or any(map(_is_new_part, block.get("parts", ())))
        or any(map(_is_new_block, block.get("blocks", ())))
    )


def _is_new_part(part: Mapping[str, Any]) -> bool:
    life = part.get("reliability")
    is_new_life = isinstance(life, dict) and (
        "lognormal" in life or any(isinstance(life.get(form), dict) for form in RATE_FORMS)
    )
    return is_new_life or not _NEW_IN_PART.isdisjoint(part)
