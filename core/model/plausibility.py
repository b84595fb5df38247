"""Figures that are allowed, and more likely to be a slip of the unit."""

import math

from core.model import figures
from core.model.project import Part, Project
from core.model.quantities import FailureRate, Fit, Gamma, Lognormal, Mtbf, Reliability, Weibull, ends

_NEARLY_ZERO = 1e-3
_ASK = "Is its unit right? Years or days may have been read as hours, or a rate per million hours as one per hour."


def typical_life(life: Reliability | None) -> float | None:
    """Gives a mean life in hours, at the middle of any range, or None for a probability or what never fails."""
    try:
        match life:
            case Mtbf():
                return sum(ends(life.mtbf)) / 2
            case Fit():
                return 2e9 / sum(ends(life.fit))
            case FailureRate():
                return 2 / sum(ends(life.failure_rate))
            case Weibull():
                return life.weibull.location + life.weibull.scale * math.gamma(1 + 1 / life.weibull.shape)
            case Gamma():
                return life.gamma.shape / life.gamma.rate
            case Lognormal():
                return life.lognormal.median * math.exp(life.lognormal.sigma**2 / 2)
    except ArithmeticError:
        pass
    return None


def doubt_about_units(project: Project) -> str | None:
    parts = (part for _, block in project.all_blocks() for part in block.candidates)
    doubted = [(part, cause) for part in parts if (cause := _doubt(project, part))]
    if not doubted:
        return None
    part, cause = doubted[0]
    others = f" So it is with {figures.plural(len(doubted) - 1, 'other part')}." if len(doubted) > 1 else ""
    return f'"{part.name}" {cause}{others}'


def _doubt(project: Project, part: Part) -> str | None:
    life, stated = typical_life(part.reliability), part.reliability
    if life is None:
        if isinstance(stated, float) and 0 < stated < _NEARLY_ZERO:
            return f"has a chance of {stated:g} of surviving. Is that a failure rate, without its unit?"
        return None
    cause = project.kind.doubt_about_life(project, part, life)
    return cause and f"lasts about {figures.number(life, '.4g')} h, {cause}. {_ASK}"
