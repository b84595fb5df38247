"""The one problem that every solver sees: pick a row of the options for each slot."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.blocks.mixtures import count_mixtures
from core.model import figures
from core.model.project import Objective, Project
from core.model.variants import with_goal
from core.problem import goals
from core.problem.catalogue import Lots
from core.problem.measures import Cases, Columns, Limit, Measure
from core.problem.options import NO_PART, Options
from core.problem.pricing import Pricing
from core.problem.simulation import Simulator
from core.problem.structure import Copies, Module, Node, Slot, nested_in
from core.problem.tallies import BlockTallies
from core.support.arrays import Bools, Floats, Ints, to_chances, to_failure
from core.support.interruption import checkpoint


def by_row(columns: dict[str, Floats], count: int) -> list[dict[str, float]]:
    if not columns:
        return [{} for _ in range(count)]
    (first, values), *others = columns.items()
    rows = [{first: value} for value in values.tolist()]
    for name, column in others:
        for row, value in zip(rows, column.tolist(), strict=True):
            row[name] = value
    return rows


@dataclass(frozen=True, eq=False)
class Design:
    rows: Ints  # by slot
    chosen: Floats | None = None  # by slot: the unit reliability where it is a decision, and NaN elsewhere

    @property
    def key(self) -> bytes:
        return self.rows.tobytes() + (b"" if self.chosen is None else self.chosen.tobytes())


@dataclass(frozen=True, eq=False)
class Problem:
    project: Project
    slot_names: list[str]
    part_names: list[str]
    structure: Node
    options: Options
    columns: Columns
    tallies: Floats  # by row of the options and by column, for one copy; `over_copies` gives them for any number
    ranking: tuple[Measure, ...]  # the objective, then its tie-breaks; less is better
    limits: tuple[Limit, ...]
    pricing: Pricing
    simulator: Simulator
    blocks: BlockTallies | None  # none in a replacement study
    choices: dict[int, tuple[float, float]]  # by part: the range of a reliability to choose
    fixed_choices: Floats | None = None

    @property
    def objective(self) -> Measure:
        return self.ranking[0]

    @property
    def case_shares(self) -> tuple[float, float]:
        return goals.CASE_SHARES[self.project.goal.interval_ranking]

    @cached_property
    def modules(self) -> list[Module]:
        return [node for node in nested_in(self.structure) if isinstance(node, Module)]

    @cached_property
    def copied(self) -> list[Copies]:
        return [node for node in nested_in(self.structure) if isinstance(node, Copies)]

    @cached_property
    def has_choices(self) -> bool:
        """Whether some unit reliability is a decision. A part that fits in no design does not count."""
        return bool(self.choices) and bool(np.isin(self.options.part, list(self.choices)).any())

    @cached_property
    def has_ordered_cases(self) -> bool:
        """Whether no best case is worse than its worst. With long changeovers, slower repair can be the better."""
        worst, best = self.columns.hazard
        return bool((self.tallies[:, best] <= self.tallies[:, worst]).all())

    @cached_property
    def choice_ranges(self) -> Floats:
        """The lowest and the highest reliability to choose from, each by row. NaN where there is no choice."""
        if self.fixed_choices is not None:
            return np.array([self.fixed_choices, self.fixed_choices])
        ranges = np.full((len(self.part_names) + 1, 2), np.nan)
        for part, ends in self.choices.items():
            ranges[part] = ends
        return ranges[self.options.part].T

    @property
    def sifted(self) -> list[int]:
        """The slots that lack some of their mixtures."""
        return self.blocks.sifted if self.blocks else []

    def aiming_at(self, objective: Objective) -> "Problem":
        """Gives a problem with the same options and limits, under another objective of the same study."""
        project = with_goal(self.project, objective=objective)
        return replace(self, project=project, ranking=goals.ranking(project, self.columns, objective))

    def count_designs(self, node: Node | None = None, unsifted: bool = False) -> int:
        """Counts the designs of the system or of one node, whatever the limits.

        With `unsifted`, mixtures that have no row count too, as do any among them that fall short of a demand.
        """
        node = node or self.structure
        if isinstance(node, Slot):
            if unsifted and node.index in self.sifted:
                assert self.blocks
                is_optional = self.options.first[node.index] == self.options.empty[node.index]
                return count_mixtures(self.blocks.catalogue.blocks[node.index]) + int(is_optional)
            return int(self.options.sizes[node.index])
        if isinstance(node, Module):
            return self.count_designs(node.whole, unsifted) - 1 + self.count_designs(node.built, unsifted)
        if isinstance(node, Copies):
            return self.count_designs(node.count) * self.count_designs(node.train, unsifted)
        return math.prod(self.count_designs(child, unsifted) for child in node.children)

    def express(self, picks: Ints) -> Ints:
        """Turns picks of allowed rows into designs, by emptying the slots inside each module that is bought whole."""
        rows, empty = picks.copy(), self.options.empty
        for module in self.modules:
            inside = module.built.slots
            bought = rows[:, module.whole.index] != empty[module.whole.index]
            rows[bought, inside.start : inside.stop] = empty[inside.start : inside.stop]
        return rows

    def least_by_slot(self, values: Floats) -> Floats:
        """Gives the least value that any design can have in each slot, from values by row."""
        checkpoint()
        values = values.copy()
        values[self._barred_rows] = np.inf
        return np.minimum.reduceat(values, self.options.empty)

    def copies_by_slot(self, counts: Floats | Ints) -> Floats:
        """Gives how many times each slot stands in the system, from each slot's own count. Slots are the last axis."""
        times = np.ones(counts.shape)
        for group in self.copied:
            times[..., group.train.slots.start : group.train.slots.stop] *= counts[..., group.count.index, None]
        return times

    def times_by_slot(self, rows: Ints) -> Floats:
        """Gives how many times each slot stands in each of these designs. Slots are the last axis."""
        return self.copies_by_slot(np.maximum(self.options.count[rows], 1))

    @cached_property
    def times_range(self) -> Floats:
        """The fewest and the most times that each slot can stand in the system."""
        last = self.options.start[1:] - 1
        return self.times_by_slot(np.array([np.minimum(self.options.first, last), last]))

    def over_copies(self, rows: Ints, tallies: Floats, times: Floats | float) -> Floats:
        """Gives the rows' tallies where their slots stand so many times in the system, from those of one copy.

        Each number of trains thus has rows of its own, which need not be in proportion to it. They are made on request
        and not stored, since two nested groups of trains can stand in a quarter of a million different numbers.
        """
        if not self.copied:
            return tallies
        assert self.blocks
        return self.blocks.over_copies(tallies, self.options.lots_of_rows(rows)._replace(times=times))

    def at_fewest_and_most(self, rows: Ints, tallies: Floats) -> Floats:
        """Gives rows' tallies over the fewest and the most copies of their slots, by end, row and column."""
        return np.array([self.over_copies(rows, tallies, end[self.options.slot[rows]]) for end in self.times_range])

    def extremes(self, tallies: Floats, highest: bool = False) -> Floats:
        """Gives the least, or the highest, that each slot can add to a design's totals, from one copy's tallies."""
        sign = -1 if highest else 1
        signed = sign * tallies
        if self.copied:
            signed = (sign * self.at_fewest_and_most(np.arange(len(tallies)), tallies)).min(axis=0)
        extremes = sign * self.least_by_slot(signed)
        for group in self.copied:  # more copies give less hazard
            rows = self.options.rows(group.count.index)
            extremes[group.count.index, list(self.columns.hazard)] = self.options.count[rows[0 if highest else -1]]
        return extremes

    @cached_property
    def _barred_rows(self) -> Ints:
        never_empty = self.options.first > self.options.empty
        for module in self.modules:
            never_empty[module.slots] = False
        return self.options.empty[never_empty]

    def fixing(self, chosen: Floats) -> "Problem":
        """Gives the problem with each row's reliability to choose fixed at its value in `chosen`."""
        return replace(self, tallies=self.row_tallies(np.arange(len(chosen)), chosen), fixed_choices=chosen)

    def describe_row(self, row: int, with_block: bool = False) -> str:
        options, slot = self.options, self.options.slot[row]
        rows = options.empty.copy()
        rows[slot] = row
        lots = options.lots(rows)[1]
        pairs = zip(lots.part, lots.units, strict=True)
        text = " + ".join(f"{count:.0f} × {self.part_names[part]}" for part, count in pairs)
        text = text or (figures.plural(int(options.count[row]), "train") if options.count[row] else "none")
        if options.standby[row]:
            text += " on standby"
        if options.stock[row]:
            text += f", {options.stock[row]} in stock"
        return f"{self.slot_names[slot]}: {text}" if with_block else text

    def list_row(self, row: int) -> str:
        """Describes a row for a list of designs: by its bare count, where the block offers no other choice."""
        options, slot = self.options, self.options.slot[row]
        has_choice = options.first_part[slot + 1] - options.first_part[slot] > 1
        is_plain = not (has_choice or options.standby[row] or options.stock[row])
        return str(options.count[row]) if is_plain else self.describe_row(row)

    def headline(self, totals: Floats) -> dict[str, Floats]:
        """Gives the figures that lead a list of designs, by their titles."""
        works, fails = self.chances(totals)
        return {self.project.measure.title(): works, f"Un{self.project.measure}": fails}

    def row_tallies(self, rows: Ints, chosen: Floats | None = None) -> Floats:
        """Gives the tallies of one copy of each row. The rows may have any shape, and the columns add an axis."""
        tallies = self.tallies[rows]
        if chosen is not None and self.choices:
            assert self.blocks
            at = ~np.isnan(self.choice_ranges[0][rows])
            tallies[at] = self.blocks.of_lots(self.options.lots_of_rows(rows[at], chosen[at]))
        return tallies

    def tallies_between(self, rows: Ints, counts: Floats, chosen: Floats) -> Floats:
        """Gives rows' tallies at real-valued counts, interpolating between whole ones where no formula applies."""
        assert self.blocks
        options, hazards = self.options, list(self.columns.hazard)
        steps = counts - options.count[rows]
        below, above = (self.tallies[rows + end(steps).astype(np.intp)] for end in (np.floor, np.ceil))
        share = (steps - np.floor(steps))[:, None]
        tallies = below + share * (above - below)
        at = np.flatnonzero(options.part[rows] != NO_PART)
        if self.project.is_repaired:
            tallies[at[:, None], hazards] = (below[:, hazards] ** (1 - share) * above[:, hazards] ** share)[at]
        else:
            tallies[at] = self.blocks.of_lots(options.lots_of_rows(rows[at], chosen[at])._replace(units=counts[at]))
        return tallies

    def slot_tallies(self, rows: Ints, chosen: Floats | None = None) -> Floats:
        """Gives what each slot of these designs adds to their totals, over all of its copies."""
        tallies = self.row_tallies(rows, chosen)
        return self.over_copies(rows, tallies, self.times_by_slot(rows)) if self.copied else tallies

    def summed(self, tallies: Floats, node: Node | None = None) -> Floats:
        """Gives the totals of the system or a node, from tallies by design, slot and column that cover all copies."""
        node = node or self.structure
        totals = tallies[:, node.slots.start : node.slots.stop].sum(axis=1)
        for column in self.columns.hazard.distinct:
            totals[:, column] = node.hazard(tallies[:, :, column].T)
        return totals

    def totals(self, rows: Ints, chosen: Floats | None = None) -> Floats:
        """Scores an array of designs."""
        if chosen is not None or self.copied:
            return self.summed(self.slot_tallies(rows, chosen))
        by_slot = np.ascontiguousarray(rows.T)
        totals = np.empty((len(rows), self.columns.count), order="F")
        for column, values in enumerate(self.tallies.T):
            picked = values[by_slot]
            totals[:, column] = self.structure.hazard(picked) if column in self.columns.hazard else picked.sum(axis=0)
        return totals

    def totals_of(self, design: Design) -> Floats:
        return self.summed(self.slot_tallies(design.rows, design.chosen)[None])[0]

    def within_limits(self, totals: Floats) -> Bools:
        """Says which designs keep the limits with a closed form. `keeps_simulated_limits` judges the others."""
        within = np.ones(len(totals), dtype=bool)
        for limit in self.limits:
            if not limit.is_simulated:
                within &= limit.holds(totals)
        return within

    @property
    def is_simulated(self) -> bool:
        return any(limit.is_simulated for limit in self.limits)

    def order(self, design: Design) -> Lots:
        """Gives a design's bill of materials, with the number of copies of each lot."""
        slots, lots = self.options.lots(design.rows, design.chosen)
        return lots._replace(times=self.times_by_slot(design.rows)[slots])

    def keeps_simulated_limits(self, design: Design) -> bool:
        order = self.order(design)
        return all(self.simulator.holds(limit.resource or 0, order) for limit in self.limits if limit.is_simulated)

    def feasible(self, rows: Ints, totals: Floats, check: Callable[[], None]) -> Bools:
        feasible = self.within_limits(totals)
        for index in np.flatnonzero(feasible) if self.is_simulated else ():
            check()
            feasible[index] = self.keeps_simulated_limits(Design(rows[index]))
        return feasible

    def excess(self, totals: Floats) -> Floats:
        """Gives how far each design breaks each limit, as a share of that limit."""
        over = [np.maximum(limit.measure(totals) - limit.cap, 0) / (abs(limit.cap) or 1) for limit in self.limits]
        return np.array(over).reshape(len(self.limits), len(totals)).T

    def merit(self, totals: Floats) -> Floats:
        """Gives what a heuristic tries to lower."""
        return totals[:, self.columns.hazard.worst]

    def keys(self, totals: Floats) -> Floats:
        return np.array([measure(totals) for measure in self.ranking]).T

    def ranked(self, tallies: Floats, cases: Cases) -> Floats:
        """Gives the figure that a tally is ranked by: with intervals, its centre, its worst or its best case."""
        return tallies[..., list(cases)] @ self.case_shares

    def uses(self, tallies: Floats) -> dict[str, Floats]:
        """Gives the ranked use of each resource by its name, from tallies whose last axis is the columns."""
        pairs = zip(self.project.resources, self.columns.uses, strict=True)
        return {resource.name: self.ranked(tallies, cases) for resource, cases in pairs}

    def uses_by_row(self, tallies: Floats) -> list[dict[str, float]]:
        return by_row(self.uses(tallies), len(tallies))

    def chances(self, tallies: Floats) -> tuple[Floats, Floats]:
        """Gives the ranked reliability and unreliability of these tallies."""
        works, fails = to_chances(tallies[..., list(self.columns.hazard)])
        return works @ self.case_shares, fails @ self.case_shares

    def figure(self, value: Floats | float) -> Floats:
        """Turns an objective value into what people see: the unreliability, the cost or the benefit."""
        if self.project.maximises_measure and not self.objective.curves:
            return to_failure(np.maximum(value, 0))
        return np.asarray(value)
