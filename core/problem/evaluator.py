"""The one evaluator. Every figure that a user sees for a design comes from here."""

import math
from bisect import bisect
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from core.model.quantities import HOURS_PER_YEAR, Normal, ends, variance
from core.problem import goals
from core.problem.catalogue import Lots
from core.problem.downtime import Downtime
from core.problem.measures import Limit
from core.problem.problem import Design, Problem, by_row
from core.problem.result import BlockFigures, Line, Ownership, Range, ResourceFigures, Result, from_columns
from core.problem.savings import Savings
from core.problem.simulation import DRAWS, standard_error
from core.problem.structure import Module, Node, Slot, children_of
from core.problem.tallies import use_tallies
from core.support.arrays import Floats, Ints, to_chances
from core.support.interruption import without_collecting


@without_collecting()
def evaluate_design(problem: Problem, design: Design) -> Result:
    return _EVALUATIONS[problem.project.study](problem, design).result()


class _Evaluation:
    """The figures that every kind of study has. A subclass for each kind adds its own."""

    def __init__(self, problem: Problem, design: Design) -> None:
        self.problem, self.design = problem, design
        self.project, self.columns = problem.project, problem.columns
        self.tallies = problem.slot_tallies(design.rows, design.chosen)
        self.totals = problem.summed(self.tallies[None])[0]
        self.shares = np.array(problem.case_shares)
        self.names = [resource.name for resource in self.project.resources]

    def result(self) -> Result:
        problem, project = self.problem, self.project
        limits = {limit.resource: limit for limit in problem.limits}
        resources = {name: self.resource(index, limits.get(index)) for index, name in enumerate(self.names)}
        broken = [f'the limit on "{name}"' for name, figures in resources.items() if figures.within_limit is False]
        meets_floor = bool(limits[None].holds(self.totals)) if None in limits else None
        if meets_floor is False:
            broken.append(f"the required {project.measure}")
        cases = [goals.objective_in_case(project, self.columns, project.objective, case) for case in (0, 1)]
        in_cases = np.array([measure(self.totals) for measure in cases])
        in_cases = np.exp(-in_cases) if project.maximises_measure else problem.figure(in_cases)
        return Result(
            status="infeasible" if broken else "feasible",
            message=f"This design breaks {' and '.join(broken)}." if broken else None,
            objective=float(in_cases @ self.shares),
            objective_range=None if cases[0].same_as(cases[1]) else _range(in_cases),
            meets_floor=meets_floor,
            resources=resources,
            design=self.lines(),
        )

    def resource(self, index: int, limit: Limit | None) -> ResourceFigures:
        stated = self.project.resources[index].limit
        cases, spread = self.columns.uses[index], self.columns.variances[index]
        figures = ResourceFigures(
            used=float(self.problem.ranked(self.totals, cases)),
            limit=None,
            used_range=_range(self.totals[list(cases)]) if len(cases.distinct) > 1 else None,
        )
        if stated is None or limit is None:
            return figures
        lowest, within = ends(stated)[0], bool(limit.holds(self.totals))
        required, probability, error = float(limit.measure(self.totals)), None, None
        if limit.is_simulated:
            simulator, order = self.problem.simulator, self.problem.order(self.design)
            required, probability = simulator.required(index, order), simulator.probability(index, order)
            within, error = probability >= self.project.resources[index].confidence, standard_error(probability, DRAWS)
        elif spread is not None or isinstance(stated, Normal):
            deviation = math.sqrt(variance(stated) + (0 if spread is None else self.totals[spread]))
            margin = lowest - self.totals[cases.worst]
            probability = math.erfc(-margin / deviation / math.sqrt(2)) / 2 if deviation else float(within)
        return replace(
            figures,
            limit=lowest,
            within_limit=within,
            required=None if required == figures.used else required,
            probability=probability,
            standard_error=error,
        )

    def lines(self) -> tuple[Line, ...]:
        problem, options, rows = self.problem, self.problem.options, self.design.rows
        slots, lots = options.lots(rows, self.design.chosen)
        times = problem.times_by_slot(rows)
        copies = {slot: int(times[slot]) for group in problem.copied for slot in group.train.slots}
        tallies = use_tallies(self.columns, problem.pricing, lots)
        uses = problem.uses(tallies)
        unit_uses = {name: use / problem.pricing.units(index, lots) for index, (name, use) in enumerate(uses.items())}
        if problem.blocks and problem.copied:
            tallies = problem.blocks.over_copies(tallies, lots._replace(times=times[slots]))
            uses = problem.uses(tallies)
        all_uses = by_row(uses, len(slots))
        own = self.line_figures(slots, lots, all_uses)
        if ranges := self.use_ranges(tallies):
            own["use_range"] = ranges
        order = slots.tolist()
        if copies:
            own["copies"] = [*map(copies.get, order)]
        lines = from_columns(
            Line,
            block=map(problem.slot_names.__getitem__, order),
            part=map(problem.part_names.__getitem__, lots.part.tolist()),
            count=lots.units.astype(int).tolist(),
            unit_use=by_row(unit_uses, len(slots)),
            use=all_uses,
            **own,
        )
        for group in reversed(problem.copied):
            if count := int(options.count[rows[slot := group.count.index]]):
                lines.insert(bisect(order, slot), Line(group.name, None, count, copies=copies.get(slot)))
        return tuple(lines)

    def use_ranges(self, tallies: Floats) -> list[dict[str, Range]]:
        """Gives, for each row of tallies, the ranges of the resources that have intervals, or [] if none has."""
        named = zip(self.names, self.columns.uses, strict=True)
        ranges = {name: _ranges(tallies[:, list(cases)]) for name, cases in named if len(cases.distinct) > 1}
        return [dict(zip(ranges, row, strict=True)) for row in zip(*ranges.values(), strict=True)]

    def line_figures(self, slots: Ints, lots: Lots, uses: list[dict[str, float]]) -> dict[str, list[Any]]:
        """Gives the kind's own fields of the design's lines, by field and lot."""
        raise NotImplementedError


class _OfBlocks(_Evaluation):
    def result(self) -> Result:
        ownership = self.ownership() if self.project.has_ownership else None
        return replace(super().result(), **self.system_figures(), ownership=ownership, blocks=self.blocks())

    def system_figures(self) -> dict[str, Any]:
        measure, (works, fails) = self.project.measure, to_chances(self.totals[list(self.columns.hazard)])
        chances: dict[str, Any] = {measure: float(works @ self.shares), f"un{measure}": float(fails @ self.shares)}
        if len(self.columns.hazard.distinct) > 1:
            chances |= {f"{measure}_range": _range(works), f"un{measure}_range": _range(fails)}
        return chances

    def line_figures(self, slots: Ints, lots: Lots, uses: list[dict[str, float]]) -> dict[str, list[Any]]:
        return {"redundancy": [("active", "standby")[each] for each in lots.standby.tolist()]}

    def ownership(self) -> Ownership:
        worst, best = (goals.ownership_terms(self.project, self.columns, case) for case in (0, 1))
        terms = {name: float(self.shares @ [worst[name](self.totals), best[name](self.totals)]) for name in worst}
        return Ownership(**terms, total=sum(terms.values()))

    def blocks(self) -> dict[str, BlockFigures]:
        """Gives each named block's figures, leaving out the blocks inside a module that is bought whole."""
        nodes: list[Node] = []
        levels: dict[int, str] = {}  # by position, of the modules
        groups: list[int] = []

        def visit(members: tuple[Node, ...]) -> None:
            for node in members:
                nodes.append(node)
                if not isinstance(node, Slot):
                    groups.append(position := len(nodes) - 1)
                    if isinstance(node, Module):
                        is_built = self.design.rows[node.whole.index] == self.problem.options.empty[node.whole.index]
                        levels[position] = "built" if is_built else "whole"
                    visit(() if levels.get(position) == "whole" else children_of(node))

        visit((self.problem.structure,))
        totals = self.tallies.take([node.index if isinstance(node, Slot) else 0 for node in nodes], axis=0)
        for position in groups:
            totals[position] = self.problem.summed(self.tallies[None], nodes[position])[0] if position else self.totals
        columns = self.block_figures(nodes, totals)
        if levels:
            columns["level"] = map(levels.get, range(len(nodes)))
        figures = from_columns(BlockFigures, use=self.problem.uses_by_row(totals), **columns)
        return {node.name: each for node, each in zip(nodes, figures, strict=True) if node.name}

    def block_figures(self, nodes: list[Node], totals: Floats) -> dict[str, Any]:
        measure, (works, fails) = self.project.measure, self.problem.chances(totals)
        columns: dict[str, Any] = {measure: works.tolist(), f"un{measure}": fails.tolist()}
        if len(self.columns.hazard.distinct) > 1:
            works, fails = to_chances(totals[:, list(self.columns.hazard)])
            columns |= {f"{measure}_range": _ranges(works), f"un{measure}_range": _ranges(fails)}
        if self.project.has_ownership:
            terms = [goals.ownership_terms(self.project, self.columns, case)["replacement"] for case in (0, 1)]
            columns["replacement_cost"] = (self.shares @ [term(totals) for term in terms]).tolist()
        return columns


class _OfMission(_OfBlocks):
    def line_figures(self, slots: Ints, lots: Lots, uses: list[dict[str, float]]) -> dict[str, list[Any]]:
        assert self.problem.blocks
        works, fails = (each[:, lots.part] for each in self.problem.blocks.behaviour.units())
        mtbfs: list[float | None] = [None] * len(slots)
        for lot, r in enumerate(() if lots.chosen is None else lots.chosen.tolist()):
            if lots.part[lot] in self.problem.choices:
                works[:, lot], fails[:, lot], hours = r, 1 - r, self.project.mission_hours
                mtbfs[lot] = -hours / math.log(r) if hours and 0 < r < 1 else None
        figures = super().line_figures(slots, lots, uses) | {"unit_mtbf": mtbfs}
        for key, cases in (("unit_reliability", works), ("unit_unreliability", fails)):
            figures[key] = (self.shares @ cases).tolist()
            if len(self.columns.hazard.distinct) > 1:
                figures[f"{key}_range"] = _ranges(cases.T)
        return figures


class _OfRepairedPlant(_OfBlocks):
    @cached_property
    def downtime(self) -> Downtime:
        return Downtime(self.problem, self.design)

    def system_figures(self) -> dict[str, Any]:
        chances, yearly = super().system_figures(), self.downtime.outages_of(self.problem.structure)
        works, fails = to_chances(self.totals[list(self.columns.hazard)])
        return chances | {
            "downtime_hours_per_year": HOURS_PER_YEAR * chances["unavailability"],
            "outages_per_year": yearly,
            "mean_up_hours": _hours_each(float(works[0]), yearly),
            "mean_down_hours": _hours_each(float(fails[0]), yearly),
        }

    def line_figures(self, slots: Ints, lots: Lots, uses: list[dict[str, float]]) -> dict[str, list[Any]]:
        return super().line_figures(slots, lots, uses) | {"stock": lots.stock.tolist()}

    def block_figures(self, nodes: list[Node], totals: Floats) -> dict[str, Any]:
        shares = self.downtime.shares()
        return super().block_figures(nodes, totals) | {
            "outages_per_year": map(self.downtime.outages_of, nodes),
            "downtime_share": [float(shares[node.slots.start : node.slots.stop].sum()) for node in nodes],
        }


class _OfReplacement(_Evaluation):
    def line_figures(self, slots: Ints, lots: Lots, uses: list[dict[str, float]]) -> dict[str, list[Any]]:
        each = [*map(self.challenger_figures, slots, lots.part, uses)]
        return {key: [figures[key] for figures in each] for key in (each[0] if each else ())}

    def challenger_figures(self, slot: int, part: int, use: dict[str, float]) -> dict[str, Any]:
        assert self.columns.extra
        component = self.project.components[slot]
        challenger = component.challengers[part - self.problem.options.first_part[slot]]
        savings = Savings.of(self.project, component, challenger)
        return {
            "benefit": -float(self.problem.ranked(self.tallies[slot], self.columns.extra)),
            "yearly_saving": savings.yearly_mean if savings else None,
            "payback_years": savings.payback_years(use[self.project.goal.resource]) if savings else None,
        }


_EVALUATIONS = {"redundancy": _OfMission, "availability": _OfRepairedPlant, "replacement": _OfReplacement}


def _hours_each(share: float, times_a_year: float) -> float | None:
    """Gives the mean hours of a spell that comes so many times a year and fills this share of it, or None."""
    hours = HOURS_PER_YEAR * share / times_a_year if times_a_year else math.inf
    return hours if math.isfinite(hours) else None


def _range(cases: Floats) -> Range:
    return float(cases.min()), float(cases.max())


def _ranges(cases: Floats) -> list[Range]:
    """Gives the lowest and the highest value of each row."""
    return list(zip(cases.min(axis=1).tolist(), cases.max(axis=1).tolist(), strict=True))
