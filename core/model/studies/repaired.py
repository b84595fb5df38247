"""The availability study: a plant that is repaired, and runs all year."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from core.model import figures
from core.model.faults import InputError, Place
from core.model.fields import keys_outside
from core.model.quantities import HOURS_PER_YEAR, Choose, Life, Normal, Uniform, ends, is_random, points_of
from core.model.studies.study import MISSING, Found, Study

if TYPE_CHECKING:
    from core.model.project import Block, Goal, Part, Project


class Repaired(Study):
    name, title, phrase = "availability", "Repaired, all year", "an availability study"
    objectives = ("max_availability", "min_resource", "min_ownership_cost")
    version = 2
    ignored = keys_outside(name)
    never_random = ("reliability", "repair_cost")
    formula_names_with_time = ("t", "r")
    misfits: ClassVar[Mapping[str, str]] = {
        "life": "repaired equipment has no life curve; "
        "an availability study gives its mean time between outages instead"
    }
    plotted = (
        ("availability", "Availability", "availability"),
        ("downtime", "Downtime a year (h)", "downtime_hours_per_year"),
        ("outages", "Outages a year", "outages_per_year"),
    )
    plotted_loss = "Downtime a year (h)", "downtime_hours_per_year"
    downtime_cost_keys = ("downtime_cost_per_hour", "downtime_cost_per_year")

    measure, a_measure = "availability", "an availability"
    loss, loss_title, shared_loss = "downtime", "Downtime a year", "downtime"
    units_title = "Installed"
    chance_text = stated_floor = staticmethod(figures.availability)
    interval_notes = ("The number of outages and their mean length are the worst case's.",)
    best_name, uncertain_example = "Most available", "an MTBF of 30000..50000 h"

    def yearly_downtime_cost(self, goal: Goal) -> float | None:
        hourly = goal.downtime_cost_per_hour
        return goal.downtime_cost_per_year if hourly is None else hourly * HOURS_PER_YEAR

    def wear_factor(self, goal: Goal) -> float:
        """Gives 1, since a repaired plant's wear is a cost a year already."""
        return 1

    def needs_mission_time(self, reliability: object) -> bool:
        return not isinstance(reliability, Life | Normal | Uniform | Choose)

    def typed_life(self, text: str, value: Any) -> Any:
        """Takes a bare number above 1 for an MTBF in hours, since that is what the column is headed."""
        if is_random(value):
            raise InputError("cannot be random in a repaired plant: give a range, such as 30000..50000 h")
        is_bare = value is not None and (not isinstance(value, dict) or value.keys() <= {"interval", "fuzzy"})
        return {"mtbf": value} if is_bare and min(points_of(value)) > 1 and "%" not in text else value

    def doubt_about_life(self, project: Project, part: Part, hours: float) -> str | None:
        repair = ends(part.mttr or 0.0)[0]
        return f"and takes {figures.number(repair, '.4g')} h to repair" if hours < max(2 * repair, 50) else None

    def faults(self, project: Project, keys: list[str]) -> Found:
        if None not in (project.goal.downtime_cost_per_hour, project.goal.downtime_cost_per_year):
            cause = "is given together with downtime_cost_per_hour: keep one of the two"
            yield ("goal", "downtime_cost_per_year"), cause

    def block_faults(self, place: Place, block: Block, parts: list[tuple[Place, Part]]) -> Found:
        if block.mix and block.crews is not None:
            yield (*place, "mix"), "mixed parts do not combine with a limit on crews"
        if block.mix and block.stocks[-1]:
            yield (*place, "mix"), "mixed parts do not combine with spares in stock"
        for at, part in parts:
            life = part.reliability
            if part.mttr is None:
                yield (*at, "mttr"), f"{MISSING}: repaired equipment needs its mean time to repair"
            if isinstance(life, Normal | Uniform | Choose):
                form = "left to choose" if isinstance(life, Choose) else "random"
                yield (*at, "reliability"), f"cannot be {form} in an availability study: give a number or a range"
            elif life is not None and not isinstance(life, Life) and not ends(life)[0]:
                yield (*at, "reliability"), "of 0 has no finite failure rate"
