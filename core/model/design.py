"""A design as the user states it: a bill of materials with no figures."""

from typing import Any, Literal

from pydantic import model_validator

from core.model.base import Count, Model, Probability, Text

# A result's lines carry these too. They are worked out afresh, so that a result can be handed back as a design.
_FIGURES = frozenset(
    {"use", "unit_use", "unit_unreliability", "unit_mtbf", "copies", "benefit", "yearly_saving", "payback_years"}
    | {"use_range", "unit_reliability_range", "unit_unreliability_range"}
)


class DesignLine(Model):
    block: Text
    part: Text | None = None  # none on the line that counts a group's copies
    count: Count = 1
    redundancy: Literal["active", "standby"] | None = None
    unit_reliability: Probability | None = None
    stock: Count | None = None

    @model_validator(mode="before")
    @classmethod
    def _without_figures(cls, raw: Any) -> Any:
        return {key: raw[key] for key in raw if key not in _FIGURES} if isinstance(raw, dict) else raw


class KeptDesign(Model):
    name: Text = ""
    design: tuple[DesignLine, ...]
