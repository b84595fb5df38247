"""Why nothing fits, and what would."""

import math
from dataclasses import replace
from typing import Any

from core.analysis.clock import run_search
from core.model import figures
from core.model.quantities import ends
from core.problem.measures import Limit, with_tolerance
from core.problem.result import Remedy, Result
from core.solvers.registry import solve_automatically
from core.solvers.search import Search
from core.support.arrays import to_failure


def explain_misfit(search: Search, result: Result) -> Result:
    return _Diagnosis(search).added_to(result)


class _Diagnosis:
    def __init__(self, search: Search) -> None:
        self.search, self.problem, self.project = search, search.problem, search.problem.project
        self.cut_short = False

    def added_to(self, result: Result) -> Result:
        limits = self.problem.limits
        needs = {limit: self.least(limit, [other for other in limits if other is not limit]) for limit in limits}
        if not limits or any(need is not None and need <= limit.cap for limit, need in needs.items()):
            return replace(result, message="This solver found no design, though one exists. Try the automatic one.")
        ways = [{limit: need} for limit, need in needs.items() if need is not None]
        opening = "No design meets the limits." if self.search.proved else "No design was found within the limits."
        sentences = [opening, *(self.advice(limit, need) for way in ways for limit, need in way.items())]
        if not ways and (together := self.together()):
            ways = [together]
            steps = (f"{self.name(limit)} to {self.setting(limit, need)}" for limit, need in together.items())
            sentences.append(f"Changing one limit is not enough. Changing {' and '.join(steps)} would do.")
        if self.cut_short:
            sentences.append("The search for values that would do was cut short, so closer ones may exist.")
        of_floor = next((need for limit, need in needs.items() if limit.resource is None), None)
        remedies = tuple(self.remedy(way) for way in ways)
        reach: dict[str, Any] = {f"reachable_{self.project.measure}": None if of_floor is None else math.exp(-of_floor)}
        return replace(result, message=" ".join(sentences), remedies=remedies, **reach)

    def least(self, limit: Limit, kept: list[Limit]) -> float | None:
        """Gives the least that any design needs of one limit while it keeps the `kept` ones, or else None."""
        if self.search.monitor.stopped or self.search.seconds > self.search.time_limit:
            self.cut_short = True
            return None
        aside = self.search.aside(replace(self.problem, ranking=(limit.measure,), limits=tuple(kept)))
        run_search(aside, solve_automatically)
        self.cut_short |= aside.stopped is not None
        if aside.best and limit.is_simulated:
            return self.problem.simulator.required(limit.resource or 0, self.problem.order(aside.best))
        return None if aside.best is None else aside.value

    def together(self) -> dict[Limit, float]:
        """Takes the limits in turn, the floor first, and gives way on each only as far as those before it force."""
        kept: list[Limit] = []
        changes = {}
        for limit in sorted(self.problem.limits, key=lambda limit: limit.resource is not None):
            need = self.least(limit, kept)
            if need is None:
                return {}
            if need > limit.cap:
                changes[limit] = need
            # The draws know only the limit as stated, so from here on the approximation stands in for them.
            kept.append(replace(limit, cap=max(limit.cap, with_tolerance(need)), is_simulated=False))
        return changes

    def advice(self, limit: Limit, need: float) -> str:
        if limit.resource is not None:
            return f"Raising {self.name(limit)} to {self.setting(limit, need)} would do."
        reached = figures.reliability(math.exp(-need), float(to_failure(need)))
        if reached == figures.stated(self.project.floor or 0):
            reached = f"just under {reached}"
        within = "The present limits allow" if len(self.problem.limits) > 1 else "These parts and counts allow"
        change = f"lowering {self.name(limit)} to {self.setting(limit, need)}"
        return f"{within} {self.project.kind.a_measure} of {reached}, so {change} would do."

    def name(self, limit: Limit) -> str:
        if limit.resource is None:
            return f"the required {self.project.measure} from {figures.stated(self.project.floor or 0)}"
        resource = self.project.resources[limit.resource]
        assert resource.limit is not None
        return f'the limit on "{resource.name}" from {figures.stated(ends(resource.limit)[0])}'

    def setting(self, limit: Limit, need: float) -> str:
        unit = "" if limit.resource is None else self.project.resources[limit.resource].unit
        return figures.stated(_value_for(limit, need), unit)

    def remedy(self, changes: dict[Limit, float]) -> Remedy:
        values = {limit.resource: _value_for(limit, need) for limit, need in changes.items()}
        limits = {self.project.resources[index].name: value for index, value in values.items() if index is not None}
        return Remedy(limits, **{self.project.floor_key: values.get(None)})


def _value_for(limit: Limit, need: float) -> float:
    return figures.floor_below(float(to_failure(need))) if limit.resource is None else figures.rounded_up(need)
