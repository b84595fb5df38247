"""The skeleton of a system: the small structure over runs of stages that is left after Pareto aggregation.

Two long trains in parallel, for example, leave one parallel group of two runs.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from core.problem.decision_diagram import DecisionDiagram
from core.problem.problem import Problem
from core.problem.structure import Copies, Group, Module, Node, Slot
from core.solvers.presolve.pareto_aggregation import Aggregator, NothingFitsError, Stage, designs_of
from core.support.arrays import Floats, Ints, offsets


class Arranged(NamedTuple):
    diagram: DecisionDiagram | None  # none for a series
    children: tuple["Tree", ...]


class Copied(NamedTuple):
    stage: Stage  # of the number of copies, with its one option
    number: int
    needed: int
    train: "Tree"


Tree = Stage | Arranged | Copied


def ways(aggregator: Aggregator, node: Node, times: int = 1) -> Iterator[Tree]:
    """Yields a tree for each way to buy or build the modules, and to number the trains, that aggregation left open.

    The node stands so many `times` in the system, and the tallies of the stages cover all of those copies.
    """
    with suppress(NothingFitsError):
        node = aggregator.simplified(node)
        # A series at the top is left open: aggregating it would throw away the bounds that serve it well.
        is_open = node is aggregator.top and isinstance(node, Group)
        stage = None if is_open else aggregator.aggregate(node, times)
        if stage is not None:
            yield stage
        elif isinstance(node, Module):
            yield from ways(aggregator, node.built, times)
            yield aggregator.pruned(aggregator.bought_whole(node, times))
        elif isinstance(node, Group):
            for children in product(*(ways(aggregator, child, times) for child in node.children)):
                yield Arranged(node.diagram, children)
        elif isinstance(node, Copies):
            options, nothing = aggregator.problem.options, np.zeros((1, aggregator.problem.columns.count))
            for row in options.rows(node.count.index)[::-1]:
                count, number = Stage(np.array([node.count.index]), np.array([[row]]), nothing), int(options.count[row])
                for train in ways(aggregator, node.train, times * number):
                    if _may_fit(aggregator, train):
                        yield Copied(count, number, node.needed, train)


def stages_in(tree: Tree) -> Iterator[Stage]:
    """Gives the stages of a tree, with the children of a group in the order in which its diagram asks about them."""
    if isinstance(tree, Stage):
        yield tree
    elif isinstance(tree, Copied):
        yield from (tree.stage, *stages_in(tree.train))
    else:
        for child in [layer.block for layer in tree.diagram.layers] if tree.diagram else range(len(tree.children)):
            yield from stages_in(tree.children[child])


def _may_fit(aggregator: Aggregator, tree: Tree) -> bool:
    """Says whether the least that each of its stages uses leaves the rest of the system what it needs."""
    stages = list(stages_in(tree))
    slots, least = (
        np.concatenate([stage.slots for stage in stages]),
        np.sum([stage.tallies.min(axis=0) for stage in stages], axis=0),
    )
    return len(aggregator.affordable(Stage(slots, np.zeros((1, len(slots)), np.intp), least[None]))) > 0


@dataclass(frozen=True, eq=False)
class Run:
    """A slot of the skeleton: stages in series, or else a number of copies."""

    stages: list[Stage]
    copies: int  # how many times it stands in the system
    number: int = 0


class Skeleton:
    """A system or group as a structure over runs, with every module bought or built and every number of trains set."""

    def __init__(self, tree: Tree, problem: Problem) -> None:
        self.tree, self.problem = tree, problem
        self.runs: list[Run] = []
        self.structure = self._series(tree, 1)
        self.stages = [stage for run in self.runs for stage in run.stages]
        self.start = offsets([len(stage) for stage in self.stages])
        self.copies = np.array([float(run.copies) for run in self.runs])
        self.numbers = np.array([float(run.number) for run in self.runs])
        self.is_long = np.array([len(run.stages) > 1 for run in self.runs])
        self.blocks_in_a_run = sum(len(stage.slots) for stage in self.stages) / len(self.runs)

    @cached_property
    def run_of(self) -> Ints:
        """The number of the run that each option belongs to."""
        return np.repeat(np.arange(len(self.runs)), [sum(map(len, run.stages)) for run in self.runs])

    @cached_property
    def tallies(self) -> Floats:
        """The tallies of every stage's options, with each use taken over all of its copies."""
        return np.concatenate([stage.tallies for stage in self.stages])

    def designs(self, picks: Ints, slots: Ints | None = None) -> Ints:
        return designs_of(self.stages, self.problem, picks, slots)

    def totals(self, by_run: Floats) -> Floats:
        """Gives the skeleton's tallies by design, from tallies by run, design and column."""
        totals = by_run.sum(axis=0)
        for column in self.problem.columns.hazard.distinct:
            totals[:, column] = self.hazard(by_run[:, :, column])
        return totals

    def hazard(self, by_run: Floats) -> Floats:
        """Gives the skeleton's hazard from those of its runs. Members in series add up with no cap at NEVER."""
        hazards = self.with_numbers(by_run)
        return sum((member.hazard(hazards) for member in self.structure.children), np.zeros(hazards.shape[1]))

    def with_numbers(self, hazards: Floats) -> Floats:
        """Takes hazards by run and design, and puts in the numbers of trains, as the structure reads them."""
        numbers = self.numbers[:, None]
        return np.where(numbers > 0, numbers, hazards) if numbers.any() else hazards

    def _slot(self, run: Run) -> Slot:
        self.runs.append(run)
        return Slot("", len(self.runs) - 1)

    def _series(self, tree: Tree, copies: int) -> Group:
        members = list(_in_series(tree))
        stages = [member for member in members if isinstance(member, Stage)]
        children: list[Node] = [self._slot(Run(stages, copies))] if stages else []
        for member in members:
            if isinstance(member, Arranged):
                inner = tuple(self._series(each, copies) for each in member.children)
                children.append(Group("", inner, member.diagram))
            elif isinstance(member, Copied):
                count = self._slot(Run([member.stage], copies, member.number))
                children.append(Copies("", count, self._series(member.train, copies * member.number), member.needed))
        return Group("", tuple(children))


def _in_series(tree: Tree) -> Iterator[Tree]:
    if isinstance(tree, Arranged) and tree.diagram is None:
        for child in tree.children:
            yield from _in_series(child)
    else:
        yield tree
