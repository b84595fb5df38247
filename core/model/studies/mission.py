"""The redundancy study: one mission, with no repair."""

from __future__ import annotations

from typing import TYPE_CHECKING

from core.model import figures
from core.model.faults import Place
from core.model.fields import keys_outside
from core.model.quantities import AgeingLife, Life
from core.model.studies.study import Found, Study

if TYPE_CHECKING:
    from core.model.project import Block, Part, Project

_SHORT_LIFE = 1 / 8  # of the mission


class Mission(Study):
    name, title, phrase = "redundancy", "One mission, no repair", "a redundancy study"
    objectives = ("max_reliability", "min_resource", "min_ownership_cost")
    ignored = keys_outside(name) | {"stock"}
    plotted = (("reliability", "Reliability", "reliability"),)
    best_name, uncertain_example = "Most reliable", "a reliability of 0.9..0.95"

    def needs_mission_time(self, reliability: object) -> bool:
        return type(reliability) is not float and isinstance(reliability, Life)

    def wants_mission_time(self, project: Project) -> bool:
        return True

    def doubt_about_life(self, project: Project, part: Part, hours: float) -> str | None:
        mission = project.mission_hours or 0
        return f"on a mission of {figures.number(mission, ',.6g')} h" if hours < _SHORT_LIFE * mission else None

    def block_faults(self, place: Place, block: Block, parts: list[tuple[Place, Part]]) -> Found:
        for at, part in parts if block.redundancy != "active" else ():
            if not isinstance(part.reliability, AgeingLife):
                continue
            if (needed := block.needed_of(part)) > 1:
                cause = f"standby with a Weibull, gamma or lognormal life takes needed = 1, not {needed}"
                yield (*at, "reliability"), cause
            if block.dormancy:
                yield (*at, "reliability"), "warm standby, with a dormancy above 0, needs a constant failure rate"

    def is_plainly_sound(self, block: Block, keys: set[str]) -> bool:
        for part in block.parts:
            if part.excluded or not part.name or type(part.reliability) is not float or not part.data.keys() >= keys:
                return False
        return bool(block.name and block.parts and not (block.blocks or block.mix or block.demand or block.copies))
