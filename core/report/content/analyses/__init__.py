"""The findings of each analysis, as a section of a report."""

from collections.abc import Callable
from typing import Any, NamedTuple

from core.analysis.registry import Analysis
from core.analysis.run import Outcome, Request
from core.report.content.analyses import compare, cuts, firmness, front, improve, life, methods, repeat, simulate, sweep
from core.report.document import Section

# Each takes the request, the settings and the outcome.
SECTIONS: dict[str, Callable[[Request, Any, Any], Section]] = {
    "life": lambda request, settings, found: life.section(request.project, found, bool(settings.times)),
    "cuts": lambda request, _, found: cuts.section(request.project, found),
    "front": lambda request, _, found: front.section(request.project, found, request.design),
    "sweep": lambda request, settings, found: sweep.section(request.project, found, settings.show),
    "improve": lambda request, _, found: improve.section(request.project, found),
    "compare": lambda request, _, found: compare.section(request.project, found),
    "simulate": lambda request, _, found: simulate.section(request.project, found),
    "firmness": lambda request, _, found: firmness.section(request.project, found),
    "repeat": lambda request, _, found: repeat.section(request.project, found),
    "compare-methods": lambda request, _, found: methods.section(request.project, found),
}


class Findings(NamedTuple):
    outcome: Outcome
    section: Section


def carry_out(analysis: Analysis, request: Request, settings: Any) -> Findings:
    outcome = analysis.work(request, settings)
    return Findings(outcome, SECTIONS[analysis.name](request, settings, outcome))
