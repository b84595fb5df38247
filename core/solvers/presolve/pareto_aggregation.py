"""Pareto aggregation: turns each group or module, from the bottom up, into one stage of undominated options."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.problem.decision_diagram import DecisionDiagram, Layer, voting_diagram
from core.problem.problem import Problem
from core.problem.structure import Copies, Group, Module, Node, Slot, voting_hazard
from core.solvers.methods import Method
from core.solvers.presolve.merits import Merits
from core.solvers.presolve.proportional_trains import slots_in_proportion
from core.solvers.presolve.series_parallel import reduced
from core.solvers.search import Search
from core.support.arrays import Floats, Ints, offsets, positions_in_runs, to_chances, to_hazard
from core.support.dominance import undominated

_BATCH = 100_000


class NothingFitsError(Exception):
    """Every way to fill some group breaks a limit."""


@dataclass(frozen=True, eq=False)
class Stage:
    """The options for one or more slots, of which a design takes exactly one."""

    slots: Ints
    rows: Ints  # by option and slot
    tallies: Floats  # by option and column; the hazard is that of one copy, and the others cover all in the system

    def __len__(self) -> int:
        return len(self.rows)

    @classmethod
    def joined(cls, stages: list["Stage"]) -> "Stage":
        """Gives the options of several stages for the same slots as one."""
        rows, tallies = zip(*((stage.rows, stage.tallies) for stage in stages), strict=True)
        return cls(stages[0].slots, np.concatenate(rows), np.concatenate(tallies))

    def keeping(self, options: Ints) -> "Stage":
        return Stage(self.slots, self.rows[options], self.tallies[options])


@dataclass(frozen=True, eq=False)
class Series:
    """The options of all stages in one table: first the plain slots, then the aggregated groups."""

    start: Ints
    tallies: Floats
    plain_slots: Ints
    plain_rows: Ints
    aggregated: list[Stage]
    empty: Ints  # by slot

    def designs(self, picks: Ints) -> Ints:
        rows = np.tile(self.empty, (len(picks), 1))
        plain = len(self.plain_slots)
        rows[:, self.plain_slots] = self.plain_rows[picks[:, :plain]]
        for position, stage in enumerate(self.aggregated, start=plain):
            rows[:, stage.slots] = stage.rows[picks[:, position] - self.start[position]]
        return rows


@dataclass(frozen=True, eq=False)
class _Partial:
    """Choices for the last blocks of a group, with the chances that they give from each node of a layer."""

    stage: Stage
    working: Floats  # by node, option and case
    failed: Floats

    def keeping(self, options: Ints) -> "_Partial":
        return _Partial(self.stage.keeping(options), self.working[:, options], self.failed[:, options])


def designs_of(stages: list[Stage], problem: Problem, picks: Ints, slots: Ints | None = None) -> Ints:
    """Gives the rows of these slots, or of all. `picks` is by design and stage, numbered through all of the stages."""
    slots = np.arange(len(problem.slot_names)) if slots is None else slots
    rows, first = np.tile(problem.options.empty[slots], (len(picks), 1)), 0
    for stage, picked in zip(stages, picks.T, strict=True):
        rows[:, np.searchsorted(slots, stage.slots)] = stage.rows[picked - first]
        first += len(stage)
    return rows


def diagram_of(group: Group) -> DecisionDiagram:
    return group.diagram or voting_diagram(len(group.children), len(group.children))


class Aggregator:
    def __init__(self, problem: Problem, search: Search, effort: float = 1) -> None:
        """Takes as `effort` the share of the usual work that a group may take before it counts as too large."""
        self.problem, self.search, self.checkpoint, self.effort = problem, search, search.checkpoint, effort
        self._simplified: dict[int, Node] = {}
        self.top = self.simplified(problem.structure)
        self._stages: dict[tuple[int, int], Stage | None] = {}  # by node and times
        self._misfits: set[tuple[int, int]] = set()
        self._in_proportion = slots_in_proportion(problem)
        self._hazards = list(problem.columns.hazard.distinct)
        self._least: Floats | None = None

    @cached_property
    def merits(self) -> Merits:
        return Merits(self.problem)

    def simplified(self, node: Node) -> Node:
        if not (isinstance(node, Group) and node.is_network):
            return node
        if id(node) not in self._simplified:
            simple = reduced(node)
            if not (isinstance(simple, Group) and simple.children == node.children):
                self.search.note(Method.SERIES_PARALLEL_REDUCTION)
            self._simplified |= {id(node): simple, id(simple): simple}
        return self._simplified[id(node)]

    def try_harder(self, node: Node) -> None:
        """Tries this node again, with all the effort that is allowed."""
        self._stages = {key: stage for key, stage in self._stages.items() if stage is not None}
        usual, self.effort = self.effort, 1
        self.aggregate(node)
        self.effort = usual

    def _in_series(self, node: Node) -> list[Node]:
        node = self.simplified(node)
        if not (isinstance(node, Group) and node.diagram is None):
            return [node]
        members: list[Node] = []
        for child in node.children:
            members += [child] if isinstance(child, Slot) else self._in_series(child)
        return members

    @cached_property
    def members(self) -> list[Node]:
        """The blocks and groups that the system is a series of."""
        return self._in_series(self.top)

    def large_members(self) -> list[Node]:
        """Aggregates the members that it can, and gives the others."""
        return [node for node in self.members if not isinstance(node, Slot) and self.aggregate(node) is None]

    def series(self, stand_ins: Mapping[int, Stage]) -> Series:
        """Gives the system as a series of stages. `stand_ins` has one for each large member, by the member's `id`."""
        options = self.problem.options
        plain = np.array([node.index for node in self.members if isinstance(node, Slot)], dtype=np.intp)
        groups = [node for node in self.members if not isinstance(node, Slot)]
        aggregated = [stand_ins[id(node)] if (stage := self.aggregate(node)) is None else stage for node in groups]
        sizes = options.sizes[plain]
        rows = np.repeat(options.first[plain], sizes) + positions_in_runs(sizes)
        own = self.problem.over_copies(rows, self.problem.tallies.T.take(rows, axis=1).T, 1.0)
        tallies = np.concatenate([own.T, *(stage.tallies.T for stage in aggregated)], axis=1).T
        start = offsets(np.append(sizes, [len(stage) for stage in aggregated]))
        return Series(start, tallies, plain, rows, aggregated, options.empty)

    def aggregate(self, node: Node, times: int = 1) -> Stage | None:
        """Gives a node that stands so many `times` in the system as one stage, or None if it is too large."""
        node = self.simplified(node)
        if times > 1 and self._in_proportion[slot := node.slots.start]:
            # The same options are undominated for every number of such trains, so one aggregation serves them all.
            fewest = int(self.problem.times_range[0, slot])
            stage = self._remembered(node, fewest)
            return None if stage is None else Stage(stage.slots, stage.rows, self._scaled(stage, times / fewest))
        return self._remembered(node, times)

    def _scaled(self, stage: Stage, ratio: float) -> Floats:
        return stage.tallies * ratio**self.problem.columns.powers

    def _remembered(self, node: Node, times: int) -> Stage | None:
        key = id(node), times
        if key not in self._stages and key not in self._misfits:
            try:
                self._stages[key] = self._aggregated(node, times)
            except NothingFitsError:
                self._misfits.add(key)
        if key in self._misfits:
            raise NothingFitsError
        return self._stages[key]

    def _aggregated(self, node: Node, times: int) -> Stage | None:
        if isinstance(node, Slot):
            return self.pruned(self._listed(node, self.problem.options.rows(node.index), times))
        if isinstance(node, Copies):
            return self._copies(node, times)
        return self._module(node, times) if isinstance(node, Module) else self._group(node, times)

    def bought_whole(self, module: Module, times: int) -> Stage:
        return self._listed(module.whole, self.problem.options.rows(module.whole.index)[1:], times)

    def pruned(self, stage: Stage) -> Stage:
        stage = stage.keeping(self.affordable(stage))
        if not len(stage):
            raise NothingFitsError
        return stage.keeping(undominated(self.merits(stage.tallies)))

    def _listed(self, slot: Slot, rows: Ints, times: int) -> Stage:
        tallies = self.problem.over_copies(rows, self.problem.tallies[rows], float(times))
        return Stage(np.array([slot.index]), rows[:, None], tallies)

    def _module(self, module: Module, times: int) -> Stage | None:
        ways = [self.bought_whole(module, times)]
        try:
            built = self.aggregate(module.built, times)
            if built is None:
                return None
            ways.append(built)
        except NothingFitsError:
            pass
        slots = np.array(module.slots)
        rows = [np.tile(self.problem.options.empty[slots], (len(way), 1)) for way in ways]
        for filled, way in zip(rows, ways, strict=True):
            filled[:, way.slots - slots[0]] = way.rows
        return self.pruned(Stage(slots, np.concatenate(rows), np.concatenate([way.tallies for way in ways])))

    def _copies(self, copies: Copies, times: int) -> Stage | None:
        options, ways = self.problem.options, []
        for row in options.rows(copies.count.index):
            self.checkpoint()
            with suppress(NothingFitsError):
                number = options.count[row]
                train = self.aggregate(copies.train, times * int(number))
                if train is None:
                    return None
                tallies = train.tallies.copy()
                tallies[:, self._hazards] = voting_hazard(
                    tallies[:, self._hazards], number.astype(float), copies.needed
                )
                way = Stage(np.append(copies.count.index, train.slots), np.insert(train.rows, 0, row, axis=1), tallies)
                ways.append(way.keeping(self.affordable(way)))
        if not ways:
            raise NothingFitsError
        return self.pruned(Stage.joined(ways))

    def _group(self, group: Group, times: int) -> Stage | None:
        children = [stage for child in group.children if (stage := self.aggregate(child, times)) is not None]
        if len(children) < len(group.children):
            return None
        diagram = diagram_of(group)
        nothing = Stage(np.zeros(0, np.intp), np.zeros((1, 0), np.intp), np.zeros((1, self.problem.columns.count)))
        failed, working = np.eye(2)[:, :, None, None] * np.ones(len(self._hazards))
        partial = _Partial(nothing, working, failed)
        for layer in reversed(diagram.layers):
            child = children[layer.block]
            dimensions = self.merits.sums + (len(layer.if_works) - 2) * len(self.merits.cases)
            most = _most_pairs(dimensions, len(partial.stage.slots) + len(layer.if_works))
            if len(partial.stage) * len(child) > min(self.effort * most, self.search.parameters.most_pairs):
                return None
            batch = max(_BATCH // len(child), 1)
            pieces = [
                self._extended(partial, np.arange(at, min(at + batch, len(partial.stage))), child, layer)
                for at in range(0, len(partial.stage), batch)
            ]
            partial = pieces[0] if len(pieces) == 1 else self._undominated(_joined(pieces))
            if not len(partial.stage):
                raise NothingFitsError
        partial.stage.tallies[:, self._hazards] = to_hazard(partial.working[diagram.root], partial.failed[diagram.root])
        self.search.note(Method.PARETO_AGGREGATION)
        return partial.stage

    def _extended(self, partial: _Partial, parents: Ints, child: Stage, layer: Layer) -> _Partial:
        self.checkpoint()
        old, new = np.repeat(parents, len(child)), np.tile(np.arange(len(child)), len(parents))
        stage = Stage(
            np.append(partial.stage.slots, child.slots),
            np.hstack([partial.stage.rows[old], child.rows[new]]),
            partial.stage.tallies[old] + child.tallies[new],
        )
        fits = self.affordable(stage)
        old, new = old[fits], new[fits]
        works, fails = (chance[new] for chance in to_chances(child.tallies[:, self._hazards]))
        working, failed = (layer.mix(works, fails, below[:, old]) for below in (partial.working, partial.failed))
        return self._undominated(_Partial(stage.keeping(fits), working, failed))

    def _undominated(self, partial: _Partial) -> _Partial:
        hazards = to_hazard(partial.working[2:], partial.failed[2:])
        return partial.keeping(undominated(self.merits(partial.stage.tallies, hazards)))

    def affordable(self, stage: Stage) -> Ints:
        """Gives the options that keep the limits when every other slot uses the least that it can."""
        if self._least is None:
            self._least = self.problem.extremes(self.problem.tallies)
        own = stage.tallies
        if self._in_proportion[slot := stage.slots.min()]:  # it may stand for more trains, and a use may be negative
            fewest, most = self.problem.times_range[:, slot]
            own = np.minimum(own, self._scaled(stage, most / fewest))
        totals = own + np.delete(self._least, stage.slots, axis=0).sum(axis=0)
        totals[:, self._hazards] = 0
        return np.flatnonzero(self.problem.within_limits(totals))


def _most_pairs(dimensions: int, cells_each: int) -> int:
    """Gives how many pairs one step may compare. With more dimensions, dominance is slower and removes less."""
    most = 4_000_000 if dimensions <= 3 else 600_000 if dimensions <= 4 else 100_000 if dimensions <= 6 else 20_000
    return min(most, 60_000_000 // (cells_each + dimensions))


def _joined(pieces: list[_Partial]) -> _Partial:
    stage = Stage.joined([piece.stage for piece in pieces])
    working = np.concatenate([piece.working for piece in pieces], axis=1)
    return _Partial(stage, working, np.concatenate([piece.failed for piece in pieces], axis=1))
