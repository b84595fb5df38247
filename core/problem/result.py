"""What a solve or an evaluation gives back."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Literal, TypeVar

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Range = tuple[float, float]
Record = TypeVar("Record")

# Keys that stand in JSON even when they are null. Any other is left out where it does not apply.
_ALWAYS = {"objective", "bound", "limit", "mttf", "b10"}
_ALWAYS_WITH_OUTAGES = {"mean_up_hours", "mean_down_hours"}
PRIVATE = {"private": True}  # the metadata of a field that stays out of JSON


@dataclass(frozen=True)
class Progress:
    """`best`, `mean` and `bound` are the objective; where that is the chance of working, they are 1 less it."""

    step: int
    seconds: float
    best: float | None = None
    bound: float | None = None
    mean: float | None = None
    fraction: float | None = None  # of the work done, where that is known

    @property
    def gap(self) -> float | None:
        if self.best is None or self.bound is None:
            return None
        return abs(self.best - self.bound) / (max(abs(self.best), abs(self.bound)) or 1)

    @property
    def done(self) -> float:
        """For a progress bar: the share of the work, or else how far the gap has closed, on a log scale."""
        if self.fraction is not None or self.gap is None:
            return self.fraction or 0
        return min(max(-math.log10(self.gap + 1e-30) / 9, 0), 1)


@dataclass(frozen=True)
class Line:
    block: str
    part: str | None  # none on the line that counts a group's copies
    count: int  # installed, in one copy
    redundancy: Literal["active", "standby"] | None = None
    unit_reliability: float | None = None
    unit_unreliability: float | None = None
    unit_mtbf: float | None = None  # to ask of a supplier, where the reliability was chosen
    unit_use: dict[str, float] = field(default_factory=dict)
    use: dict[str, float] = field(default_factory=dict)
    benefit: float | None = None
    yearly_saving: float | None = None
    payback_years: float | None = None
    stock: int | None = None  # on the shelf, for one copy
    copies: int | None = None  # of the block, where it stands in identical trains
    unit_reliability_range: Range | None = None
    unit_unreliability_range: Range | None = None
    use_range: dict[str, Range] | None = None  # of the resources that have intervals

    @property
    def to_buy(self) -> int:
        return (self.count + (self.stock or 0)) * (self.copies or 1)


@dataclass(frozen=True)
class BlockFigures:
    """The chances and the outages are those of one copy of the block, and the rest is for all its copies."""

    reliability: float | None = None
    unreliability: float | None = None
    use: dict[str, float] = field(default_factory=dict)
    level: Literal["whole", "built"] | None = None  # of a module
    replacement_cost: float | None = None
    availability: float | None = None
    unavailability: float | None = None
    outages_per_year: float | None = None
    downtime_share: float | None = None  # of the system's
    reliability_range: Range | None = None
    unreliability_range: Range | None = None
    availability_range: Range | None = None
    unavailability_range: Range | None = None

    @property
    def works(self) -> float:
        return self.reliability or self.availability or 0.0

    @property
    def fails(self) -> float:
        return self.unreliability or self.unavailability or 0.0

    @property
    def works_range(self) -> Range | None:
        return self.reliability_range or self.availability_range

    @property
    def fails_range(self) -> Range | None:
        return self.unreliability_range or self.unavailability_range


@dataclass(frozen=True)
class ResourceFigures:
    used: float
    limit: float | None  # its lowest case, or its mean
    within_limit: bool | None = None
    used_range: Range | None = None
    required: float | None = None  # the least limit that this design would keep, where uncertainty adds a margin
    probability: float | None = None
    standard_error: float | None = None


@dataclass(frozen=True)
class Ownership:
    purchase: float
    replacement: float
    downtime: float
    maintenance: float
    total: float


@dataclass(frozen=True)
class Remedy:
    """New values for some limits, and for the floor, with which a design exists."""

    limits: dict[str, float] = field(default_factory=dict)
    min_reliability: float | None = None
    min_availability: float | None = None

    @property
    def floor(self) -> float | None:
        return self.min_availability if self.min_reliability is None else self.min_reliability


@dataclass(frozen=True)
class Result:
    status: Status
    solver: str | None = None
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    seconds: float = 0
    message: str | None = None
    objective_range: Range | None = None
    reliability: float | None = None
    unreliability: float | None = None
    reliability_range: Range | None = None
    unreliability_range: Range | None = None
    availability: float | None = field(default=None, kw_only=True)
    unavailability: float | None = field(default=None, kw_only=True)
    availability_range: Range | None = field(default=None, kw_only=True)
    unavailability_range: Range | None = field(default=None, kw_only=True)
    downtime_hours_per_year: float | None = field(default=None, kw_only=True)
    outages_per_year: float | None = field(default=None, kw_only=True)
    mean_up_hours: float | None = field(default=None, kw_only=True)
    mean_down_hours: float | None = field(default=None, kw_only=True)
    meets_floor: bool | None = None
    ownership: Ownership | None = None
    resources: dict[str, ResourceFigures] = field(default_factory=dict)
    design: tuple[Line, ...] = ()
    blocks: dict[str, BlockFigures] = field(default_factory=dict)
    remedies: tuple[Remedy, ...] | None = None
    reachable_reliability: float | None = None  # within the limits, when the floor is out of reach
    reachable_availability: float | None = field(default=None, kw_only=True)
    designs_checked: int | None = None
    designs_feasible: int | None = None
    stopped: Literal["request", "time_limit"] | None = None
    method: str | None = None
    methods: tuple[str, ...] | None = field(default=None, kw_only=True)
    seed: int | None = None
    settings: dict[str, Any] | None = None
    working: Any = None  # a method's own tables, such as the stages of dynamic programming
    progress: tuple[Progress, ...] = field(default=(), repr=False, metadata=PRIVATE)

    @property
    def has_design(self) -> bool:
        """A design that breaks a limit counts, and so does replacing nothing."""
        return self.objective is not None

    @property
    def works(self) -> float | None:
        """The reliability or the availability, whichever the study has."""
        return self.availability if self.reliability is None else self.reliability

    @property
    def fails(self) -> float | None:
        return self.unavailability if self.unreliability is None else self.unreliability

    @property
    def works_range(self) -> Range | None:
        return self.reliability_range or self.availability_range

    @property
    def fails_range(self) -> Range | None:
        return self.unreliability_range or self.unavailability_range

    @property
    def is_feasible(self) -> bool:
        return self.status in ("optimal", "feasible")

    def lines_by_block(self) -> dict[str, list[Line]]:
        lines: dict[str, list[Line]] = {}
        for line in self.design:
            lines.setdefault(line.block, []).append(line)
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Plain data that is strict JSON."""
        return to_plain(self)


def from_columns(kind: type[Record], **columns: Iterable[Any]) -> list[Record]:
    """One for each row. It goes round a frozen dataclass's own slow start, so the other fields need plain defaults."""
    (_, first), *_ = lists = [(name, list(column)) for name, column in columns.items()]
    records = [object.__new__(kind) for _ in first]
    fields_of = [record.__dict__ for record in records]
    for name, column in lists:
        for own, value in zip(fields_of, column, strict=True):
            own[name] = value
    return records


def to_plain(value: Any) -> Any:
    if is_dataclass(value):
        members = ((item.name, getattr(value, item.name)) for item in fields(value) if item.metadata != PRIVATE)
        always = _ALWAYS | _ALWAYS_WITH_OUTAGES if getattr(value, "outages_per_year", None) is not None else _ALWAYS
        return {name: to_plain(member) for name, member in members if member is not None or name in always}
    if isinstance(value, dict):
        return {key: to_plain(member) for key, member in value.items()}
    return [to_plain(member) for member in value] if isinstance(value, tuple | list) else value
