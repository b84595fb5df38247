"""The replacement study: which old components to replace, and with what."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from core.model.faults import Place
from core.model.fields import CHALLENGER, COMPONENT
from core.model.studies.study import MISSING, Found, Study, missing_data

if TYPE_CHECKING:
    from core.model.project import Block, Goal, Objective, Project


class Replacement(Study):
    name, title, phrase = "replacement", "Replacement", "a replacement study"
    objectives = ("max_savings", "max_score")
    alternatives = tie_breaks = ()
    owners, items, top = COMPONENT, CHALLENGER, (COMPONENT,)
    life_role, time_unit = "rate", "y"
    sign = -1
    misfits: ClassVar[Mapping[str, str]] = {
        "life": "a replacement study has no system, and so no life curve",
        "cuts": "a replacement study has no system, and so no cut sets",
        "simulate": "a replacement study needs a random cost or limit, such as 1200 ± 100, to simulate",
        "lagrange": "a replacement study has no counts to treat as real numbers",
    }

    slot_noun, unfilled_slot = "component", "must be replaced"
    best_name, uncertain_example = "Best", "a limit of 18000..22000"

    def blocks(self, project: Project) -> Iterator[tuple[Place, Block]]:
        return iter(())

    def new_project(self) -> dict[str, Any]:
        return {"goal": {"objective": "max_savings", "life_years": 10}}

    def yearly_downtime_cost(self, goal: Goal) -> float | None:
        return None

    def uses_discount_rate(self, project: Project) -> bool:
        return True

    def usual_aims(self, project: Project) -> dict[Objective, str]:
        return {project.objective: self.best_name}

    def contradictions(self, project: Project) -> Found:
        if project.system.blocks or project.system.parts:
            yield ("system",), 'belongs to a redundancy study: set "study" to "redundancy"'

    def formula_faults(self, project: Project, names: tuple[str, ...]) -> Iterator[str]:
        yield from super().formula_faults(project, names)
        if "r" in names:
            yield "uses r, and a replacement study has no unit reliability"

    def faults(self, project: Project, keys: list[str]) -> Found:
        if not project.components:
            yield ("components",), "there are none yet"
        for measure in ("reliability", "availability"):
            if getattr(project.goal, f"min_{measure}") is not None:
                yield ("goal", f"min_{measure}"), f"a replacement study has no system {measure} that could be required"
        fields = ["name", "failures_per_year"]
        if project.objective == "max_savings":
            fields += ["failure_cost", "energy_cost_per_year"]
        for index, component in enumerate(project.components):
            place = ("components", index)
            for field in fields:
                if getattr(component, field) in (None, ""):
                    yield (*place, field), MISSING
            if component.must_replace and not component.challengers:
                yield (*place, "must_replace"), "is set, and the component has no challenger"
            for number, challenger in enumerate(component.challengers):
                if not challenger.name:
                    yield (*place, "challengers", number, "name"), MISSING
                yield from missing_data((*place, "challengers", number), challenger.data, keys)
