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
    """Records the state of a search or an analysis at one moment, as a `Monitor` receives it.

    Where the objective is the reliability or availability, `best`, `bound` and `mean` are 1 minus it.

    Attributes:
        step: The steps so far, such as generations or subproblems. What counts as one depends on the method.
        seconds: The time since the start.
        best: The objective of the best design so far, if there is one.
        bound: A value that no design can beat, if one is known.
        mean: The mean objective of the feasible designs in a genetic algorithm's population.
        fraction: The share of the work that is done, where that is known.
    """

    step: int
    seconds: float
    best: float | None = None
    bound: float | None = None
    mean: float | None = None
    fraction: float | None = None

    @property
    def gap(self) -> float | None:
        """Gives the distance from `best` to `bound` as a share of the larger, or None if either is missing."""
        if self.best is None or self.bound is None:
            return None
        return abs(self.best - self.bound) / (max(abs(self.best), abs(self.bound)) or 1)

    @property
    def done(self) -> float:
        """Gives 0 to 1 for a progress bar: `fraction`, or else how far the gap has closed on a log scale."""
        if self.fraction is not None or self.gap is None:
            return self.fraction or 0
        return min(max(-math.log10(self.gap + 1e-30) / 9, 0), 1)


@dataclass(frozen=True)
class Line:
    """Describes one line of a design's bill of materials: so many units of one part in one block.

    A field that does not apply is None, or an empty dictionary.

    Attributes:
        block: The name of the block, or of the component to replace.
        part: The name of the part or challenger. It is None on a line that counts a group's identical trains.
        count: The units installed in one copy of the block, or the number of trains.
        redundancy: "active" or "standby".
        unit_reliability: The chance that one unit survives the mission.
        unit_unreliability: The chance that it does not.
        unit_mtbf: The MTBF in hours to ask of a supplier, where the reliability was chosen.
        unit_use: What one unit uses of each resource, by its name.
        use: What the whole line uses of each resource, over all copies.
        benefit: What a replacement adds to the objective.
        yearly_saving: The mean saving a year that a replacement brings.
        payback_years: The years until those savings, with no discount, add up to its price.
        stock: The spares on the shelf, for one copy of the block.
        copies: The number of copies of the block, where it stands in identical trains.
        unit_reliability_range: The lowest and the highest `unit_reliability`, where inputs are intervals.
        unit_unreliability_range: The same for `unit_unreliability`.
        use_range: The same for the `use` of each resource that has intervals.
    """

    block: str
    part: str | None
    count: int
    redundancy: Literal["active", "standby"] | None = None
    unit_reliability: float | None = None
    unit_unreliability: float | None = None
    unit_mtbf: float | None = None
    unit_use: dict[str, float] = field(default_factory=dict)
    use: dict[str, float] = field(default_factory=dict)
    benefit: float | None = None
    yearly_saving: float | None = None
    payback_years: float | None = None
    stock: int | None = None
    copies: int | None = None
    unit_reliability_range: Range | None = None
    unit_unreliability_range: Range | None = None
    use_range: dict[str, Range] | None = None

    @property
    def to_buy(self) -> int:
        """Gives the number of units to buy: those installed and those in stock, over all copies."""
        return (self.count + (self.stock or 0)) * (self.copies or 1)


@dataclass(frozen=True)
class BlockFigures:
    """One block's figures in a design. The chances and outages are for one copy, and the rest for all copies."""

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
    """Holds a design with its figures, and what is proved about it, as `solve` and `evaluate` give it.

    A figure that does not apply is None. Where inputs are intervals, a figure is the case that the goal ranks by, and a
    field that ends in `_range` has its lowest and highest values.

    Attributes:
        status: "optimal" if the design is proved best, and "feasible" if it only keeps every limit. "infeasible" if no
            design keeps them, or the evaluated one does not. "unknown" if nothing was found or proved.
        solver: The name of the solver that ran.
        objective: The design's value in the project's objective, or None if there is no design.
        bound: A value of the objective that no design can beat, if the solver has one.
        gap: The relative distance from the design to the bound. For reliability or availability, it compares their
            complements.
        seconds: The time taken.
        message: Why the search stopped, why nothing fits, or which limits the design breaks.
        objective_range: The range of the objective.
        reliability: The chance that the system survives the mission.
        unreliability: The chance that it does not, which keeps its digits where the reliability is near 1.
        reliability_range: The range of the reliability.
        unreliability_range: The range of the unreliability.
        availability: The long-run share of the time that a repaired plant works.
        unavailability: The share of the time that it is down.
        availability_range: The range of the availability.
        unavailability_range: The range of the unavailability.
        downtime_hours_per_year: The mean hours a year that the plant is down.
        outages_per_year: The mean number of outages a year, in the worst case.
        mean_up_hours: The mean time from the end of one outage to the next, in the worst case.
        mean_down_hours: The mean length of an outage, in the worst case.
        meets_floor: Whether the design reaches the required reliability or availability.
        ownership: The ownership cost's `purchase`, `replacement`, `downtime` and `maintenance`, and their `total`.
        resources: For each resource by name, what is `used`, its `limit`, and whether the design is `within_limit`.
        design: The bill of materials, as `Line` records.
        blocks: For each block by name, its reliability or availability and its use of each resource.
        remedies: Where nothing fits, new values of the limits or the floor with which a design would.
        reachable_reliability: The best reliability within the limits, when the floor is out of reach.
        reachable_availability: The same for the availability.
        designs_checked: The number of designs that the exhaustive solver scored.
        designs_feasible: The number of those that keep every limit.
        stopped: "request" or "time_limit", if the search was cut short.
        method: A sentence or two on how the solver works.
        methods: The names of the methods that ran, such as "label setting", in the order of their first use.
        seed: The seed, where the answer depends on random draws.
        settings: The solver's settings, if it has any to report.
        working: A method's own tables, such as the stages of dynamic programming.
        progress: The `Progress` records of the search.
    """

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
    reachable_reliability: float | None = None
    reachable_availability: float | None = field(default=None, kw_only=True)
    designs_checked: int | None = None
    designs_feasible: int | None = None
    stopped: Literal["request", "time_limit"] | None = None
    method: str | None = None
    methods: tuple[str, ...] | None = field(default=None, kw_only=True)
    seed: int | None = None
    settings: dict[str, Any] | None = None
    working: Any = None
    progress: tuple[Progress, ...] = field(default=(), repr=False, metadata=PRIVATE)

    @property
    def has_design(self) -> bool:
        """Says whether there is a design. One that breaks a limit counts, and so does replacing nothing."""
        return self.objective is not None

    @property
    def works(self) -> float | None:
        """Gives the reliability or the availability, whichever the study has, or else None."""
        return self.availability if self.reliability is None else self.reliability

    @property
    def fails(self) -> float | None:
        """Gives the unreliability or the unavailability, whichever the study has, or else None."""
        return self.unavailability if self.unreliability is None else self.unreliability

    @property
    def works_range(self) -> Range | None:
        """Gives the lowest and the highest value of `works`, or None if no interval bears on it."""
        return self.reliability_range or self.availability_range

    @property
    def fails_range(self) -> Range | None:
        """Gives the lowest and the highest value of `fails`, or None if no interval bears on it."""
        return self.unreliability_range or self.unavailability_range

    @property
    def is_feasible(self) -> bool:
        """Says whether there is a design that keeps every limit and the floor."""
        return self.status in ("optimal", "feasible")

    def lines_by_block(self) -> dict[str, list[Line]]:
        """Gives the design's lines, grouped by the name of their block."""
        lines: dict[str, list[Line]] = {}
        for line in self.design:
            lines.setdefault(line.block, []).append(line)
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Gives the result as plain data that is strict JSON, without `progress` and most figures that are None."""
        return to_plain(self)


def from_columns(kind: type[Record], **columns: Iterable[Any]) -> list[Record]:
    """Makes a record for each row of the columns, faster than a frozen dataclass's own constructor.

    The fields that are not given must have plain defaults.
    """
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
