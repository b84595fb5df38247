"""What a kind of study answers for: its words, its objectives, its checks and the analyses that fit it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from core.model import figures
from core.model.base import Model
from core.model.faults import Place
from core.model.fields import BLOCK, PART

if TYPE_CHECKING:
    from core.model.project import Block, Goal, Objective, Part, Project, StudyName

Item = TypeVar("Item", bound=Model)
Found = Iterator[tuple[Place, str]]  # faults, each as its place and its cause

MISSING = "is missing"


def missing_data(place: Place, data: Mapping[str, object], keys: list[str]) -> Found:
    return (((*place, "data", key), MISSING) for key in keys if key not in data)


class Study:
    """A kind of study. The defaults are for a system of blocks, and each kind overrides what sets it apart."""

    name: StudyName
    title: str
    phrase: str  # its name within a sentence
    version = 1  # the first of the file format that has it
    alternatives: tuple[StudyName, ...] = ("redundancy", "availability")  # the kinds that a project can switch between
    objectives: tuple[Objective, ...]  # the first is the default
    tie_breaks: tuple[Objective, ...] = ("max_reliability",)  # between designs that cost the same
    sign = 1  # turns a figure of the objective into one of which less is better
    owners, items = BLOCK, PART  # what a row of its table is about, by the names that they have in a file
    top: Place = ("system", BLOCK)  # the list that holds its outermost blocks or components
    life_role, time_unit = "reliability", "h"  # the column of a parts list that has the lives, and their unit
    ignored: frozenset[str] = frozenset()  # the keys of other kinds, which a project keeps
    never_random: tuple[str, ...] = ()  # keys of a part
    formula_names_with_time: tuple[str, ...] = ("t",)
    misfits: ClassVar[Mapping[str, str]] = {}  # by the name of an analysis or a solver: why it does not fit
    plotted: tuple[tuple[str, str, str], ...] = ()  # for What If: a name, an axis's title and the key of a result
    plotted_loss = "Chance of failure", "fails"  # the axis's title and the key, where the measure is the objective
    downtime_cost_keys: tuple[str, ...] = ("downtime_cost_per_year",)  # of which a goal states one, by choice the first

    slot_noun, unfilled_slot = "block", "has no units, and may not stay empty"
    measure, a_measure = "reliability", "a reliability"  # the chance that the system works
    loss, loss_title, shared_loss = "chance of failure", "Chance of failure", "unreliability"
    units_title = "Units"
    chance_text = staticmethod(figures.reliability)
    stated_floor: Callable[[float], str] = staticmethod(figures.stated)
    interval_notes: tuple[str, ...] = ()
    best_name: str  # of the design that is best whatever it costs
    uncertain_example: str

    def counted(self, item: Item) -> Item:
        """Gives a block, a part or a design's line with the keys that this kind ignores back at their defaults."""
        if self.ignored.isdisjoint(item.model_fields_set):
            return item
        fields = type(item).model_fields
        return item.model_copy(update={key: fields[key].default for key in self.ignored & item.model_fields_set})

    def blocks(self, project: Project) -> Iterator[tuple[Place, Block]]:
        """Gives the system and every block in it, as this kind counts them."""
        return ((place, self.counted(block)) for place, block in project.all_blocks())

    def new_project(self) -> dict[str, Any]:
        """Gives the keys that an empty project of this kind starts with."""
        return {"goal": {"objective": self.objectives[0]}, "system": {"name": "System"}}

    def yearly_downtime_cost(self, goal: Goal) -> float | None:
        return goal.downtime_cost_per_year

    def wear_factor(self, goal: Goal) -> float:
        """Gives the factor that turns the block model's wear into a cost a year."""
        return goal.replacement_factor / (goal.life_years or 1)

    def uses_discount_rate(self, project: Project) -> bool:
        return project.has_ownership

    def usual_aims(self, project: Project) -> dict[Objective, str]:
        """Gives the objectives whose best designs are worth comparing, each with a name for its design."""
        names: dict[Objective, str] = {}
        if any(resource.name == project.goal.resource for resource in project.resources):
            names["min_resource"] = "Least price"
        if project.has_ownership:
            names["min_ownership_cost"] = "Least ownership"
        return names | {self.objectives[0]: self.best_name}

    def needs_mission_time(self, reliability: object) -> bool:
        """Tells whether a part's reliability, as stated, has a meaning only with a mission time."""
        return False

    def wants_mission_time(self, project: Project) -> bool:
        """Tells whether the project has a use for a mission time, so that a form should ask for one."""
        lives = (part.reliability for _, block in project.all_blocks() for part in block.candidates if part.reliability)
        return any(each.formula for each in project.resources) or any(map(self.needs_mission_time, lives))

    def typed_life(self, text: str, value: Any) -> Any:
        """Gives what is meant by a value that was typed as a part's reliability, or raises `InputError`."""
        return value

    def doubt_about_life(self, project: Project, part: Part, hours: float) -> str | None:
        """Gives what makes a part's mean life unlikely, if anything does."""
        return None

    def contradictions(self, project: Project) -> Found:
        """Gives the faults that even an unfinished project may not have."""
        if project.components:
            yield ("components",), 'belongs to a replacement study: set "study" to "replacement"'

    def faults(self, project: Project, keys: list[str]) -> Found:
        """Gives this kind's own faults outside the blocks. `keys` has the data that each part needs."""
        return iter(())

    def formula_faults(self, project: Project, names: tuple[str, ...]) -> Iterator[str]:
        for name in self.formula_names_with_time:
            if name in names and project.mission_hours is None:
                yield f"uses {name}, and there is no mission time (mission_hours)"

    def block_faults(self, place: Place, block: Block, parts: list[tuple[Place, Part]]) -> Found:
        """Gives this kind's own faults in a block with parts."""
        return iter(())

    def is_plainly_sound(self, block: Block, keys: set[str]) -> bool:
        """Tells quickly that a block has no fault, which spares a large project the search for each fault's place."""
        return False
