"""The table of fields, with one row for each key of a project that a user can set.

The window's columns and side panel, import and export, What If, the report's inputs and the version to save all
follow from it. What a key may hold, and its default, are in its model in `core.model.project`.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Literal, get_args

from core.model.faults import Place
from core.model.places import kind_of, split

if TYPE_CHECKING:
    from core.model.base import Model
    from core.model.project import Block, Project

Amount = Literal["number", "money", "count", "counts", "quantity", "time", "hours"]
Kind = Literal[Amount, "factor", "share", "availability", "reliability", "hazard", "text", "flag", "choice", "links"]

PROJECT, GOAL, REPORT, RESOURCE = "", "goal", "report", "resources"
BLOCK, PART, COMPONENT, CHALLENGER = "blocks", "parts", "components", "challengers"
MISSION, REPAIRED, REPLACEMENT = ("redundancy",), ("availability",), ("replacement",)

RANKINGS = {"centre": "centre", "worst": "worst case", "best": "best case"}
REDUNDANCIES = {"active": "active", "standby": "standby", "best": "active or standby"}
UNCERTAIN = "It may be uncertain: 10..12 is a range, 11 ± 0.5 is normal, (9; 10; 11; 13) is fuzzy. Ctrl+E opens a form."
_NOTES = "Notes, note, comment, comments, remarks"
_HAZARD = "Failures a year, or a Weibull life such as: Weibull 2.5; 12 y. Ctrl+E opens a form."


@dataclass
class Field:
    """One key of a project, and how it is shown and read.

    Attributes:
        on: What the key sits on, by the name that such objects stand under in a file.
        label: Its name in reports, messages and What If.
        kind: How its value is typed and printed. A "quantity" may be uncertain. A "time" is a wait in any unit, and
            "hours" a span that is printed in hours. "counts" is a range. A "factor" may be typed as a percentage,
            and a "share" is printed as one too.
        studies: The kinds of study that it belongs to. The others keep it and ignore it.
        version: The first version of the file format that has it.
        hint: Its help.
        title: The head of its column, if that is not its label.
        prompt: Its name in the side panel, if that is not the head of its column.
        empty: What an empty field says, where the key has no default.
        choices: The words for each value of a "choice".
        headers: What spreadsheets call it, with commas between. Export writes the first, which is also the most
            telling in an import. By default there is only the head of its column.
        role: Its name in an import, if that is not its key.
        asks_unit: Whether an import asks for the unit of a time that states none. Otherwise it is in hours.
        if_blank: What an import says that it takes a blank cell for.
        is_required: Whether an import refuses a blank cell.
        shown: Whether a project calls for it. If not, or with None, it takes no column until it is asked for.
        applies: Whether it counts in a block, given that block's other settings.
        of_group: Whether it is a setting of a group, and not of a block's units.
        within: The key of the object that holds it, where that is not the owner itself, as "data" holds a cost.
        path: Its place in its owner, or in the project for a key of the goal or the report.
        of_item: Whether it is of a part or a challenger, of which a block or a component lists several.
    """

    on: str
    key: str
    label: str
    kind: Kind
    studies: tuple[str, ...] = (*MISSION, *REPAIRED, *REPLACEMENT)
    _: KW_ONLY
    version: int = 1
    hint: str = ""
    title: str = ""
    prompt: str = ""
    empty: str = ""
    choices: Mapping[str, str] | None = None
    headers: str = ""
    role: str = ""
    asks_unit: bool = False
    if_blank: str = ""
    is_required: bool = False
    shown: Callable[["Project"], object] | None = lambda project: True
    applies: Callable[["Block"], object] = lambda block: True
    of_group: bool = False
    within: str = ""

    def __post_init__(self) -> None:
        self.title, self.role = self.title or self.label, self.role or self.key
        self.prompt, self.headers = self.prompt or self.title, self.headers or self.title
        within = self.on if self.on in (GOAL, REPORT) else self.within
        self.path: Place = (within, self.key) if within else (self.key,)
        self.of_item = self.on in (PART, CHALLENGER)

    @property
    def is_amount(self) -> bool:
        """Whether it is money, a count, a time or the like, which cannot be a percentage."""
        return self.kind in get_args(Amount)

    @property
    def is_figure(self) -> bool:
        """Whether it holds a number, known or uncertain."""
        return self.kind not in ("text", "flag", "choice", "links")

    def is_shown(self, project: "Project") -> bool:
        """Says whether a project calls for this field, as it does if any part, component or challenger states it."""
        stated = (self.key in owner.model_fields_set for owner in _listed(project, self.on))
        return project.study in self.studies and bool((self.shown and self.shown(project)) or any(stated))


def _listed(project: "Project", on: str) -> Iterable["Model"]:
    if on == PART:
        return (part for _, block in project.all_blocks() for part in block.parts)
    if on == CHALLENGER:
        return (new for old in project.components for new in old.challengers)
    return project.components if on == COMPONENT else ()


def _is_owned(project: "Project") -> bool:
    return project.has_ownership


def _saves_money(project: "Project") -> bool:
    return project.objective == "max_savings"


def _spans_years(project: "Project") -> object:
    return _saves_money(project) or (project.goal.life_years and project.kind.uses_discount_rate(project))


def _has_demand(project: "Project") -> bool:
    return any(block.demand or any(part.capacity for part in block.parts) for _, block in project.all_blocks())


def _may_wait(block: "Block") -> bool:
    return block.redundancy != "active"


# Each row has its facts first, then its help, then its headers. The formatter would give every argument a line.
# fmt: off
FIELDS = (
    Field(PROJECT, "title", "Title", "text", hint="The study's name, for the report.", empty="Title of the study"),
    Field(PROJECT, "notes", "Notes", "text", empty="Notes for the report",
          hint="What the reader of the report should know."),
    Field(PROJECT, "study", "Study", "choice",
          hint="Whether failed units are repaired. Changing it loses nothing: what the other kind needs is kept."),
    Field(GOAL, "objective", "Objective", "choice", hint="What makes one design better than another."),
    Field(GOAL, "resource", "Resource", "text", hint="The resource that holds the price."),
    Field(GOAL, "min_reliability", "Required reliability", "factor", MISSION, empty="none",
          hint="Designs below this system reliability are ruled out: 0.99 or 99%."),
    Field(GOAL, "min_availability", "Required availability", "availability", REPAIRED, version=2,
          empty="99.99% or 53 min/year",
          hint="Designs below this availability are ruled out: 99.99%, or the downtime allowed, as in 53 min/year."),
    Field(PROJECT, "mission_hours", "Mission time (h)", "hours", empty="for MTBF, FIT",
          shown=lambda project: project.mission_hours,
          hint="How long the system must run. It turns an MTBF or a failure rate into a reliability. "
               "A year is 8760 h."),
    Field(GOAL, "interval_ranking", "Judge ranges by", "choice", choices=RANKINGS, shown=None,
          hint="Where inputs are ranges, the objective is a range too. This says which point of it counts."),
    Field(GOAL, "life_years", "Life (years)", "number", shown=_spans_years, hint="How long the system will be owned."),
    Field(GOAL, "discount_rate", "Discount rate", "share", shown=_spans_years,
          hint="The yearly rate at which future money loses worth: 0.06 or 6%."),
    Field(GOAL, "downtime_cost_per_year", "Downtime cost a year", "money", shown=_is_owned, prompt="Downtime cost/year",
          hint="What a whole year out of service would cost."),
    Field(GOAL, "downtime_cost_per_hour", "Downtime cost an hour", "money", REPAIRED, version=2, shown=_is_owned,
          prompt="Downtime cost/hour", hint="What an hour out of service costs."),
    Field(GOAL, "maintenance_cost_per_year", "Maintenance cost a year", "money", shown=_is_owned,
          prompt="Maintenance/year", hint="An amount of money, which is the same for every design."),
    Field(GOAL, "replacement_factor", "Replacement factor", "factor", shown=_is_owned,
          hint="What a failure costs, as a multiple of the price of what failed."),

    Field(RESOURCE, "name", "Name", "text", title="Resource",
          hint="Something that parts use up, such as cost or weight. Each gets a column."),
    Field(RESOURCE, "unit", "Unit", "text", hint="For labels only: nothing is converted."),
    Field(RESOURCE, "limit", "Limit", "quantity", empty="none",
          hint=f"The most that a design may use; empty for no limit. {UNCERTAIN}"),
    Field(RESOURCE, "confidence", "Confidence", "factor", shown=None,
          hint="The least chance that a random total keeps its limit."),
    Field(RESOURCE, "formula", "Formula", "text", shown=None),
    Field(RESOURCE, "counts_stock", "Counts stock", "flag", REPAIRED, version=2,
          hint="Whether spares on the shelf use it too: yes for cost, no for floor space or power."),

    Field(BLOCK, "name", "Name", "text", title="Block", prompt="Name", role="block",
          hint="A function that the system needs. Its name must be unique."),
    Field(PART, "name", "Name", "text", title="Part", role="part",
          hint="A part that can fill the block, by the name that it is ordered under. On a row with no block, it is "
               "an alternative to the part above. One without its tick is kept out of every design."),
    Field(PART, "reliability", "Reliability", "reliability", MISSION, prompt="Reliability or rate",
          empty="0.95, or MTBF 40000 h",
          hint="The chance that one unit survives the mission: 0.95, 95%, MTBF 40000 h, 4 FPMH, 4000 FIT, "
               "0.9..0.95, 0.9 ± 0.02, Weibull 1.6; 42000 h, or choose 0.5..0.99. Ctrl+E opens a form."),
    Field(PART, "reliability", "Life", "reliability", REPAIRED, title="MTBF or rate", empty="40000 h, or 25 FPMH",
          hint="One unit's mean life or failure rate: 40000 h, 5 years, 25 FPMH, 30000..50000 h, "
               "Weibull 1.6; 42000 h. Ctrl+E opens a form."),
    Field(PART, "mttr", "Repair time", "time", REPAIRED, version=2, empty="such as 8 h", is_required=True,
          hint="The mean time to repair or swap one unit: 8 h, 30 min, 4..12 h.",
          headers="MTTR, mean time to repair, repair time, time to repair, repair, mdt, mean down time"),
    Field(PART, "lead_hours", "Lead time", "time", REPAIRED, version=2, asks_unit=True, if_blank="no wait at all",
          hint="The mean wait for a new unit: 3 days, 6 weeks, 2 months.",
          headers="Lead time, leadtime, lead, delivery time, spares lead time, procurement time"),
    Field(PART, "repair_cost", "Repair cost", "quantity", REPAIRED, version=2, shown=_is_owned, empty="from the price",
          hint="What one failure costs. Left empty, it is the unit's price times the replacement factor.",
          headers="Repair cost, cost per repair, cost of repair", if_blank="the price of a new unit"),
    Field(PART, "data", "Data", "quantity"),
    Field(PART, "capacity", "Capacity", "number", version=2, shown=_has_demand,
          hint="What one unit gives towards its block's demand.",
          headers="Capacity, unit capacity, rated capacity, rating"),
    Field(PART, "excluded", "Excluded", "flag", version=2),
    Field(BLOCK, "demand", "Demand", "number", version=2, shown=_has_demand, prompt="Capacity demand", empty="none",
          hint="What the working units' capacities must add up to, in their unit. It replaces k.",
          headers="Demand, required capacity, load"),
    Field(BLOCK, "min", "Min", "count", prompt="Min units", hint="The fewest units. With 0 the block may stay empty.",
          headers="Min, minimum, min units, min qty, min quantity"),
    Field(BLOCK, "max", "Max", "count", prompt="Max units", hint="The most units, spares included.",
          headers="Max, maximum, max units, max qty, max quantity"),
    Field(BLOCK, "needed", "Needed", "count", prompt="Units needed (k)",
          applies=lambda block: block.demand is None or "needed" in block.model_fields_set,
          hint="How many units must work: the k of k-out-of-n. 2oo3 also fixes n.",
          headers="Needed, units needed, quantity, qty, number of units, no of units, number required, count, no off, "
                  "number off, units, qty per, qty assy, qpa, qnty, pcs, pieces, bom qty, installed, "
                  "number installed, no installed, population, n"),
    Field(BLOCK, "redundancy", "Redundancy", "choice", shown=None, choices=REDUNDANCIES,
          hint="Active spares run, and can fail, all the time. Standby spares wait until a switch brings them in."),
    Field(BLOCK, "switch", "Switch reliability", "factor", shown=None, applies=_may_wait,
          hint="The chance that the switch to a standby unit works.", headers="Switch, switch reliability"),
    Field(BLOCK, "switching", "Switch covers", "choice", MISSION, shown=None, applies=_may_wait,
          choices={"each": "each changeover", "once": "the whole mission"},
          hint="Whether that chance is for each changeover, or for one switch all mission.", headers="Switching"),
    Field(BLOCK, "changeover_hours", "Time of a failed switch", "time", REPAIRED, version=2, shown=None,
          applies=_may_wait, title="Failed switch takes", empty="the repair time",
          hint="How long the block is down after a changeover fails, as in 30 min.",
          headers="Changeover time, changeover"),
    Field(BLOCK, "dormancy", "Dormancy", "factor", version=2, shown=None, applies=_may_wait,
          hint="A waiting unit's failure rate as a share of a running one's: 0 is cold standby, and above it warm.",
          headers="Dormancy, dormancy factor"),
    Field(BLOCK, "common_cause", "Common cause (β)", "factor", shown=None,
          hint="The beta factor: the share of a unit's failure rate that takes all units at once, waiting ones too.",
          headers="Common cause, beta factor"),
    Field(BLOCK, "crews", "Repair crews", "count", REPAIRED, version=2, shown=None, empty="no limit",
          hint="How many of this block's units can be repaired at once.", headers="Crews, repair crews"),
    Field(BLOCK, "min_stock", "Min stock", "count", REPAIRED, version=2, shown=None,
          hint="The fewest spares on the shelf.", headers="Min stock, minimum stock"),
    Field(BLOCK, "max_stock", "Max stock", "count", REPAIRED, version=2,
          hint="The most spares on the shelf. They help with a lead time.", headers="Max stock, maximum stock"),
    Field(BLOCK, "mix", "Mix", "flag", shown=None, title="Parts may be mixed",
          hint="Lets the block's units be of different parts.", headers="Mix"),
    Field(BLOCK, "arrangement", "Configuration", "choice", of_group=True, shown=None, headers="Arrangement",
          choices={"series": "series", "parallel": "parallel, k-out-of-n", "network": "network"},
          hint="In series all its blocks must work; in parallel, enough of them; in a network, a path of them."),
    Field(BLOCK, "blocks_needed", "Blocks needed", "count", of_group=True, shown=None,
          applies=lambda block: block.arrangement == "parallel",
          prompt="Blocks needed (k)", hint="How many of the parallel blocks must work."),
    Field(BLOCK, "links", "Links", "links", of_group=True, applies=lambda block: block.arrangement == "network"),
    Field(BLOCK, "copies", "Trains", "counts", version=2, of_group=True, shown=None,
          applies=lambda block: not block.parts, empty="1, or a range: 1..3",
          hint="Identical copies of this group: a number, or a range such as 1..3 for the solver to choose from.",
          headers="Trains, copies"),
    Field(BLOCK, "copies_needed", "Trains needed", "count", version=2, of_group=True, shown=None,
          applies=lambda block: block.copies,
          hint="How many of the trains must work.", headers="Trains needed, copies needed"),
    Field(BLOCK, "notes", "Notes", "text", title="Block notes", role="owner_notes", shown=None,
          empty="Notes on this block", hint="For the report."),
    Field(PART, "notes", "Notes", "text", shown=None, hint="For the report.", headers=_NOTES),

    Field(COMPONENT, "name", "Name", "text", title="Component", role="block",
          hint="An old component that might be replaced."),
    Field(COMPONENT, "failures_per_year", "Failures a year", "hazard", role="rate",
          hint=f"Of the old component. {_HAZARD}",
          headers="Failures a year, failures, failure rate, old failure rate, old failures, hazard rate, hazard"),
    Field(COMPONENT, "age_years", "Age (years)", "number",
          hint="Its age today. It matters for a Weibull life.", headers="Age"),
    Field(COMPONENT, "failure_cost", "Cost of a failure", "money", shown=_saves_money,
          hint="What one failure costs, repair and lost output together.",
          headers="Cost of a failure, failure cost, cost per failure"),
    Field(COMPONENT, "energy_cost_per_year", "Energy cost a year", "money", shown=_saves_money,
          hint="What the old component's energy costs in a year.",
          headers="Energy cost a year, energy cost per year, energy cost, annual energy cost"),
    Field(COMPONENT, "must_replace", "Must replace", "flag",
          hint="Yes forces a replacement, whatever it saves.", headers="Must replace, forced, mandatory"),
    Field(CHALLENGER, "name", "Name", "text", title="Challenger", role="part",
          hint="A newer part. On a row with no component, it is an alternative to the one above."),
    Field(CHALLENGER, "failures_per_year", "Failures a year", "hazard", title="Its failures a year", role="new_rate",
          hint=f"Of the challenger, which starts new. {_HAZARD}",
          headers="Its failures a year, new failures, new failure rate, challenger failures, challenger failure rate"),
    Field(CHALLENGER, "energy_saving", "Energy saving", "share",
          hint="The share of the energy that it saves: 0.12 or 12%.", headers="Energy saving, energy savings, saving"),
    Field(CHALLENGER, "data", "Data", "quantity"),
    Field(COMPONENT, "notes", "Notes", "text", title="Component notes", role="owner_notes", shown=None,
          hint="For the report."),
    Field(CHALLENGER, "notes", "Notes", "text", title="Its notes", shown=None,
          hint="For the report.", headers=_NOTES),

    Field(REPORT, "organisation", "Organisation", "text", hint="Whose report it is."),
    Field(REPORT, "number", "Document number", "text", hint="It stands on every page."),
    Field(REPORT, "revision", "Revision", "text", hint="It stands on every page."),
    Field(REPORT, "author", "Prepared by", "text", hint="Who signs as its author."),
    Field(REPORT, "checker", "Checked by", "text", hint="Who signs as its checker."),
    Field(REPORT, "approver", "Approved by", "text", hint="Who signs to approve it."),
)
# fmt: on
_BY_KEY = {(field.on, field.key): field for field in reversed(FIELDS)}


def fields_on(*owners: str, study: str | None = None) -> list[Field]:
    """Lists the fields of these objects in the table's order: all of them, or those of one kind of study."""
    return [field for field in FIELDS if field.on in owners and study in (None, *field.studies)]


def keys_outside(study: str) -> frozenset[str]:
    """Gives the keys of a block or a part that belong only to other kinds of study."""
    own = {field.key for field in fields_on(BLOCK, PART, study=study)}
    return frozenset(field.key for field in fields_on(BLOCK, PART)) - own


def field_at(place: Place) -> Field:
    """Gives the field of the value at a place. A key with no row, such as that of a list, counts as text."""
    owner, path = split(place)
    on, key = kind_of(owner), str(path[0])
    return _BY_KEY.get((on, key)) or Field(on, key, key.replace("_", " "), "text")
