"""A project as it stands in its file. It may be unfinished; `readiness` says whether it can be solved."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.model.base import Count, Flag, Model, NonNegative, Number, Positive, Probability, Text
from core.model.design import KeptDesign
from core.model.faults import Fault, InputError, Place, fault_at
from core.model.formula import RESERVED_NAMES
from core.model.quantities import HazardField, QuantityField, ReliabilityField

FORMAT_VERSION = 1
MOST_UNITS = 1000
DEEPEST_NESTING = 40
DEFAULT_SPARES = 9

Objective = Literal["max_reliability", "min_resource", "min_ownership_cost", "max_savings", "max_score"]
Ranking = Literal["centre", "worst", "best"]
Study = Literal["redundancy", "replacement"]

# The first of each is the default.
OBJECTIVES: dict[Study, tuple[Objective, ...]] = {
    "redundancy": ("max_reliability", "min_resource", "min_ownership_cost"),
    "replacement": ("max_savings", "max_score"),
}


def _free_keys(data: dict[str, Any]) -> dict[str, Any]:
    for key in RESERVED_NAMES.intersection(data):
        raise ValueError(f'"{key}" has its own meaning in formulas, so it cannot name a value')
    return data


Data = Annotated[dict[Text, QuantityField], AfterValidator(_free_keys)]
Units = Annotated[Count, Field(le=MOST_UNITS)]


class Part(Model):
    name: Text = ""
    reliability: ReliabilityField | None = None
    data: Data = Field(default_factory=dict)
    notes: Text = ""


class Block(Model):
    name: Text = ""
    min: Units | None = None
    max: Units | None = None
    needed: Annotated[Units, Field(ge=1)] = 1
    mix: Flag = False
    redundancy: Literal["active", "standby", "best"] = "active"
    switch: Probability = 1
    switching: Literal["each", "once"] = "each"
    common_cause: Probability = 0
    arrangement: Literal["series", "parallel", "network"] = "series"
    blocks_needed: Annotated[Count, Field(ge=1)] = 1
    links: tuple[tuple[Text, Text], ...] = ()
    notes: Text = ""
    parts: tuple[Part, ...] = ()
    blocks: tuple["Block", ...] = ()

    @property
    def most_units(self) -> int:
        return self.needed + DEFAULT_SPARES if self.max is None else self.max

    @property
    def fewest_units(self) -> int:
        """In a block that is not empty."""
        return max(self.min or 0, self.needed)

    @property
    def may_be_empty(self) -> bool:
        return self.min == 0 and not self.blocks

    @model_validator(mode="after")
    def _counts_in_order(self) -> Self:
        if self.min is not None and self.min > self.most_units:
            default = "" if self.max is not None else ", its default"
            raise ValueError(f"min {self.min} is above max {self.most_units}{default}")
        if self.min != 0 and self.needed > self.most_units:
            raise ValueError(f"needed {self.needed} is above max {self.most_units}")
        return self


class Challenger(Model):
    name: Text = ""
    energy_saving: Annotated[Number, Field(le=1)] = 0
    failures_per_year: HazardField = 0.0
    data: Data = Field(default_factory=dict)
    notes: Text = ""


class Component(Model):
    name: Text = ""
    failures_per_year: HazardField | None = None
    age_years: NonNegative = 0
    failure_cost: NonNegative | None = None
    energy_cost_per_year: NonNegative | None = None
    must_replace: Flag = False
    notes: Text = ""
    challengers: tuple[Challenger, ...] = ()


class Resource(Model):
    name: Text = ""
    unit: Text = ""
    limit: QuantityField | None = None
    confidence: Annotated[Number, Field(ge=0.5, lt=1)] = 0.95
    formula: Text | None = None

    @model_validator(mode="after")
    def _free_name(self) -> Self:
        if self.formula is None:
            _free_keys({self.name: None})
        return self


class Goal(Model):
    objective: Objective | None = None
    resource: Text = "cost"
    min_reliability: Probability | None = None
    interval_ranking: Ranking = "centre"
    life_years: Positive | None = None
    downtime_cost_per_year: NonNegative | None = None
    replacement_factor: NonNegative = 1
    maintenance_cost_per_year: NonNegative = 0
    discount_rate: Annotated[Number, Field(gt=-1)] = 0


class SolverChoice(Model):
    name: Text = "auto"
    time_limit: Positive | None = None
    seed: Count | None = None
    options: dict[Text, Flag | Count | Number | Text] = Field(default_factory=dict)


class Project(Model):
    format: Literal["ninefold"] = "ninefold"
    version: Annotated[Count, Field(ge=1)] = FORMAT_VERSION
    title: Text = ""
    notes: Text = ""
    study: Study = "redundancy"
    mission_hours: Positive | None = None
    goal: Goal = Field(default_factory=Goal)
    resources: tuple[Resource, ...] = ()
    system: Block = Field(default_factory=Block)
    components: tuple[Component, ...] = ()
    solver: SolverChoice = Field(default_factory=SolverChoice)
    designs: tuple[KeptDesign, ...] = ()

    @property
    def objective(self) -> Objective:
        return self.goal.objective or OBJECTIVES[self.study][0]

    @property
    def has_ownership(self) -> bool:
        goal = self.goal
        return self.study == "redundancy" and None not in (goal.life_years, goal.downtime_cost_per_year)

    def all_blocks(self) -> Iterator[tuple[Place, Block]]:
        """The system and every block in it, each before its children."""
        pending: list[tuple[Place, Block]] = [(("system",), self.system)]
        while pending:
            place, block = pending.pop()
            yield place, block
            for index in reversed(range(len(block.blocks))):
                pending.append(((*place, "blocks", index), block.blocks[index]))

    def to_dict(self) -> dict[str, Any]:
        return {"format": self.format, "version": self.version} | super().to_dict()

    @classmethod
    def from_dict(cls, raw: object) -> Self:
        version = raw.get("version") if isinstance(raw, dict) else None
        if isinstance(version, int | float) and version > FORMAT_VERSION:
            raise InputError(
                f"it was made by a newer Ninefold (file version {version}; this one reads {FORMAT_VERSION})"
            )
        project = super().from_dict(raw)
        if faults := list(project.contradictions()):
            raise InputError(*faults)
        return project

    def contradictions(self) -> Iterator[Fault]:
        """Faults that span several objects, and that even an unfinished project may not have."""
        if self.objective not in OBJECTIVES[self.study]:
            cause = f"a {self.study} study takes {' or '.join(OBJECTIVES[self.study])}, not {self.objective}"
            yield fault_at(self, ("goal", "objective"), cause)
        if self.study == "redundancy" and self.components:
            yield fault_at(self, ("components",), 'belongs to a replacement study: set "study" to "replacement"')
        if self.study == "replacement" and (self.system.blocks or self.system.parts):
            yield fault_at(self, ("system",), 'belongs to a redundancy study: set "study" to "redundancy"')
        blocks = list(self.all_blocks())
        yield from self._duplicates("block", blocks)
        yield from self._duplicates("resource", _placed(("resources",), self.resources))
        yield from self._duplicates("component", _placed(("components",), self.components))
        for place, block in blocks:
            if len(place) // 2 == DEEPEST_NESTING + 1:
                yield fault_at(self, place, f"blocks can be nested {DEEPEST_NESTING} deep at most")
            if len({part.name for part in block.parts}) < len(block.parts):
                yield from self._duplicates("part of this block", _placed((*place, "parts"), block.parts))
        for index, component in enumerate(self.components):
            challengers = _placed(("components", index, "challengers"), component.challengers)
            yield from self._duplicates("challenger of this component", challengers)

    def _duplicates(self, kind: str, items: Iterable[tuple[Place, Any]]) -> Iterator[Fault]:
        seen = set()
        for place, item in items:
            if item.name and item.name in seen:
                yield fault_at(self, (*place, "name"), f'duplicate name: another {kind} is called "{item.name}"')
            seen.add(item.name)


def _placed(place: Place, items: Iterable[Model]) -> Iterator[tuple[Place, Model]]:
    return (((*place, index), item) for index, item in enumerate(items))
