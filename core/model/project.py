"""A project as it stands in its file. It may be unfinished; `readiness` says whether it can be solved."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.model.base import Count, Flag, Model, NonNegative, Number, Positive, Probability, Text
from core.model.design import KeptDesign
from core.model.faults import Fault, InputError, Place, fault_at
from core.model.formula import RESERVED_NAMES
from core.model.quantities import HazardField, NonNegativeField, PositiveField, QuantityField, ReliabilityField
from core.model.studies import STUDIES
from core.model.studies.study import Study
from core.model.versions import FORMAT_VERSION, version_for

MOST_UNITS = 1000
DEEPEST_NESTING = 40
DEFAULT_SPARES = 9
DEMAND_TOLERANCE = 1e-9
_TOO_DEEP = f"blocks can be nested {DEEPEST_NESTING} deep at most"

Objective = Literal[
    "max_reliability", "max_availability", "min_resource", "min_ownership_cost", "max_savings", "max_score"
]
Ranking = Literal["centre", "worst", "best"]
StudyName = Literal["redundancy", "availability", "replacement"]

MAXIMISING = ("max_reliability", "max_availability")


def _free_keys(data: dict[str, Any]) -> dict[str, Any]:
    for key in RESERVED_NAMES.intersection(data):
        raise ValueError(f'"{key}" has its own meaning in formulas, so it cannot name a value')
    return data


Data = Annotated[dict[Text, QuantityField], AfterValidator(_free_keys)]
Units = Annotated[Count, Field(le=MOST_UNITS)]


class Part(Model):
    name: Text = ""
    reliability: ReliabilityField | None = None
    mttr: PositiveField | None = None
    lead_hours: NonNegativeField = 0.0
    repair_cost: NonNegativeField | None = None
    capacity: Positive | None = None
    data: Data = Field(default_factory=dict)
    excluded: Flag = False
    notes: Text = ""


class Block(Model):
    name: Text = ""
    min: Units | None = None
    max: Units | None = None
    needed: Annotated[Units, Field(ge=1)] = 1
    demand: Positive | None = None
    mix: Flag = False
    redundancy: Literal["active", "standby", "best"] = "active"
    switch: Probability = 1
    switching: Literal["each", "once"] = "each"
    dormancy: Probability = 0
    common_cause: Probability = 0
    crews: Annotated[Units, Field(ge=1)] | None = None
    min_stock: Units = 0
    max_stock: Units | None = None
    changeover_hours: NonNegative | None = None
    copies: tuple[Units, Units] | None = None
    copies_needed: Annotated[Units, Field(ge=1)] = 1
    arrangement: Literal["series", "parallel", "network"] = "series"
    blocks_needed: Annotated[Count, Field(ge=1)] = 1
    links: tuple[tuple[Text, Text], ...] = ()
    notes: Text = ""
    parts: tuple[Part, ...] = ()
    blocks: tuple["Block", ...] = ()

    @property
    def candidates(self) -> list[Part]:
        return [part for part in self.parts if not part.excluded]

    @property
    def target(self) -> float:
        """The total that the working units' sizes must reach."""
        return self.needed if self.demand is None else self.demand * (1 - DEMAND_TOLERANCE)

    def size_of(self, part: Part) -> float:
        """Gives what one unit of a part adds towards the target. With no capacity stated, it meets the demand alone."""
        return 1 if self.demand is None else part.capacity or self.demand

    def needed_of(self, part: Part) -> int:
        """Gives how many units of a part must work, or one more than the limit on units if it is beyond that."""
        if self.demand is None:
            return self.needed
        return max(math.ceil(min(self.target / self.size_of(part), MOST_UNITS + 1)), 1)

    @property
    def most_units(self) -> int:
        if self.max is not None:
            return self.max
        if self.demand is None:
            return self.needed + DEFAULT_SPARES
        return max(map(self.needed_of, self.candidates), default=1) + DEFAULT_SPARES

    @property
    def fewest_units(self) -> int:
        """The fewest units that the block may have, unless it is empty."""
        needed = self.needed if self.demand is None else min(map(self.needed_of, self.candidates), default=1)
        return max(self.min or 0, needed)

    @property
    def may_be_empty(self) -> bool:
        return self.min == 0 and not self.blocks

    @property
    def has_fixed_count(self) -> bool:
        """Whether Min and Max are stated and equal, as a pin leaves them."""
        return self.min is not None and self.min == self.max

    @property
    def has_fixed_stock(self) -> bool:
        """Whether Min stock and Max stock are stated and equal, as a pin leaves them."""
        return "min_stock" in self.model_fields_set and self.min_stock == self.max_stock

    @property
    def stocks(self) -> range:
        return range(self.min_stock, (self.min_stock if self.max_stock is None else self.max_stock) + 1)

    @property
    def copy_counts(self) -> range:
        return range(max(self.copies[0], self.copies_needed), self.copies[1] + 1) if self.copies else range(0)

    @model_validator(mode="after")
    def _counts_in_order(self) -> Self:
        # With a demand, the counts hang on the parts, which may be unfinished: `readiness` checks those.
        if self.min is not None and (self.demand is None or self.max is not None) and self.min > self.most_units:
            default = "" if self.max is not None else ", its default"
            raise ValueError(f"min {self.min} is above max {self.most_units}{default}")
        if self.max_stock is not None and self.min_stock > self.max_stock:
            raise ValueError(f"min_stock {self.min_stock} is above max_stock {self.max_stock}")
        if self.copies and self.copies[0] > self.copies[1]:
            raise ValueError(f"copies is upside down: {self.copies[0]} is above {self.copies[1]}")
        if self.copies and not self.copy_counts:
            raise ValueError(f"copies_needed {self.copies_needed} is above the most copies, {self.copies[1]}")
        if self.min != 0 and self.demand is None and self.needed > self.most_units:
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
    counts_stock: Flag = True

    @model_validator(mode="after")
    def _free_name(self) -> Self:
        if self.formula is None:
            _free_keys({self.name: None})
        return self


class Goal(Model):
    objective: Objective | None = None
    resource: Text = "cost"
    min_reliability: Probability | None = None
    min_availability: Probability | None = None
    interval_ranking: Ranking = "centre"
    life_years: Positive | None = None
    downtime_cost_per_year: NonNegative | None = None
    downtime_cost_per_hour: NonNegative | None = None
    replacement_factor: NonNegative = 1
    maintenance_cost_per_year: NonNegative = 0
    discount_rate: Annotated[Number, Field(gt=-1)] = 0


class SolverChoice(Model):
    name: Text = "auto"
    time_limit: Positive | None = None
    seed: Count | None = None
    options: dict[Text, Flag | Count | Number | Text] = Field(default_factory=dict)


class TitleBlock(Model):
    organisation: Text = ""
    number: Text = ""
    revision: Text = ""
    author: Text = ""
    checker: Text = ""
    approver: Text = ""


class Project(Model):
    """Describes a system, its candidate parts, its limits and its goal, just as a project file does.

    It comes from `load`, `import_parts` or `from_dict`, and may be unfinished. It is frozen: edit its `to_dict()`.

    Attributes:
        format: Always "ninefold".
        version: The version of the file format that it was read as.
        title: The project's name.
        notes: Free text.
        study: "redundancy" for one mission, "availability" for a repaired plant, or "replacement".
        mission_hours: The mission time that reliabilities are for.
        goal: The objective, the required reliability or availability, and the terms of the ownership cost.
        resources: What parts use, such as cost and weight, each with its limit if it has one.
        system: The top block, which holds the other blocks and their parts.
        components: The old components of a replacement study, each with its challengers.
        solver: The saved choice of solver, with its options, seed and time limit.
        designs: The designs that are kept for comparison.
        report: The title block of reports.
    """

    format: Literal["ninefold"] = "ninefold"
    version: Annotated[Count, Field(ge=1)] = 1
    title: Text = ""
    notes: Text = ""
    study: StudyName = "redundancy"
    mission_hours: Positive | None = None
    goal: Goal = Field(default_factory=Goal)
    resources: tuple[Resource, ...] = ()
    system: Block = Field(default_factory=Block)
    components: tuple[Component, ...] = ()
    solver: SolverChoice = Field(default_factory=SolverChoice)
    designs: tuple[KeptDesign, ...] = ()
    report: TitleBlock | None = None

    @property
    def kind(self) -> Study:
        """Gives the object that answers for this project's kind of study."""
        return STUDIES[self.study]

    @property
    def objective(self) -> Objective:
        """Gives the goal's objective, or the study's default if none is stated."""
        return self.goal.objective or self.kind.objectives[0]

    @property
    def has_blocks(self) -> bool:
        """Says whether the study is of a system of blocks, as all but a replacement study are."""
        return self.study != "replacement"

    @property
    def is_repaired(self) -> bool:
        """Says whether this is an availability study, in which failed units are repaired."""
        return self.study == "availability"

    @property
    def measure(self) -> str:
        """Gives the name of the chance that the system works: "reliability" or "availability"."""
        return self.kind.measure

    @property
    def maximises_measure(self) -> bool:
        """Says whether the objective is the highest reliability or availability."""
        return self.objective in MAXIMISING

    @property
    def price_unit(self) -> str:
        """Gives the unit of the goal's resource, such as a currency, or "" if it has none."""
        return next((resource.unit for resource in self.resources if resource.name == self.goal.resource), "")

    @property
    def figure_name(self) -> tuple[str, str]:
        """Gives the name and the unit of the objective as `Progress` records have it."""
        return {
            "max_reliability": ("Chance of failure", ""),
            "max_availability": ("Unavailability", ""),
            "min_resource": (f"Total {self.goal.resource}", self.price_unit),
            "min_ownership_cost": ("Ownership cost", self.price_unit),
            "max_savings": ("Net savings", self.price_unit),
            "max_score": ("Score", ""),
        }[self.objective]

    @property
    def floor_key(self) -> str:
        """Gives the goal's key for the floor: "min_reliability" or "min_availability"."""
        return f"min_{self.measure}"

    @property
    def floor(self) -> float | None:
        """Gives the reliability or availability that a design must reach, or None if none is required."""
        floor: float | None = getattr(self.goal, self.floor_key)
        return floor

    @property
    def yearly_downtime_cost(self) -> float | None:
        """Gives the cost of a whole year of downtime, or None if the goal does not state it."""
        return self.kind.yearly_downtime_cost(self.goal)

    @property
    def has_ownership(self) -> bool:
        """Says whether the goal has the life and the cost of downtime that an ownership cost needs."""
        return None not in (self.goal.life_years, self.yearly_downtime_cost)

    def all_blocks(self) -> Iterator[tuple[Place, Block]]:
        """Yields the system and every block in it, each with its place in the file and before its children."""
        pending: list[tuple[Place, Block]] = [(("system",), self.system)]
        while pending:
            place, block = pending.pop()
            yield place, block
            if children := block.blocks:
                pending += [((*place, "blocks", index), children[index]) for index in reversed(range(len(children)))]

    def to_dict(self) -> dict[str, Any]:
        """Gives the stated keys as plain JSON data, with the oldest version of the format that can hold them."""
        raw = {"format": self.format, "version": self.version} | super().to_dict()
        return raw | {"version": version_for(raw)}

    @classmethod
    def from_dict(cls, raw: object) -> Self:
        """Makes a project from `raw`, which is plain JSON data as in a project file, or raises `InputError`."""
        version = raw.get("version") if isinstance(raw, dict) else None
        if isinstance(version, int | float) and version > FORMAT_VERSION:
            versions = f"file version {version}; this one reads {FORMAT_VERSION}"
            raise InputError(f"it was made by a newer Ninefold ({versions})")
        _refuse_deep_nesting(raw)
        project = super().from_dict(raw)
        if faults := list(project.contradictions()):
            raise InputError(*faults)
        return project

    def contradictions(self) -> Iterator[Fault]:
        """Yields the faults that span several objects, and that even an unfinished project may not have."""
        if self.objective not in self.kind.objectives:
            cause = f"{self.kind.phrase} takes {' or '.join(self.kind.objectives)}, not {self.objective}"
            yield fault_at(self, ("goal", "objective"), cause)
        yield from (fault_at(self, place, cause) for place, cause in self.kind.contradictions(self))
        blocks = list(self.all_blocks())
        if len({block.name for _, block in blocks}) < len(blocks):
            yield from self._duplicates("block", blocks)
        yield from self._duplicates("resource", _placed(("resources",), self.resources))
        yield from self._duplicates("component", _placed(("components",), self.components))
        for place, block in blocks:
            if len(place) // 2 == DEEPEST_NESTING + 1:
                yield fault_at(self, place, _TOO_DEEP)
            if len({part.name for part in block.parts}) < len(block.parts):
                yield from self._duplicates("part of this block", _placed((*place, "parts"), block.parts))
        for index, component in enumerate(self.components):
            challengers = _placed(("components", index, "challengers"), component.challengers)
            yield from self._duplicates("challenger of this component", challengers)

    def _duplicates(self, kind: str, items: Iterable[tuple[Place, Any]]) -> Iterator[Fault]:
        seen = set()
        for place, item in items:
            if (name := item.name) and name in seen:
                yield fault_at(self, (*place, "name"), f'duplicate name: another {kind} is called "{name}"')
            seen.add(name)


def _refuse_deep_nesting(raw: object) -> None:
    """Refuses blocks that are nested too deeply, ahead of pydantic, which would report every level on the way."""
    level: list[tuple[Place, object]] = [(("system",), raw.get("system"))] if isinstance(raw, dict) else []
    for _ in range(DEEPEST_NESTING + 1):
        level = [
            ((*place, "blocks", index), child)
            for place, block in level
            if isinstance(block, dict) and isinstance(children := block.get("blocks"), list | tuple)
            for index, child in enumerate(children)
        ]
    if level:
        fault = fault_at(raw, level[0][0], _TOO_DEEP)
        steps = fault.where.split(", ")  # blocks with no names are all listed
        raise InputError(replace(fault, where=", ".join([*steps[:3], "and so on down"])) if len(steps) > 9 else fault)


def _placed(place: Place, items: Iterable[Model]) -> Iterator[tuple[Place, Model]]:
    return (((*place, index), item) for index, item in enumerate(items))
