"""Bare numbers in a reliability cell that were probably meant as something else."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from core.model.faults import InputError, Place
from core.model.notation import Notation
from core.model.project import Project
from gui.document.document import Document
from gui.document.draft import refusal_at

_UNLIKELY_BELOW = 0.3


class Doubt(NamedTuple):
    place: Place
    subject: tuple[str, str, float]  # the block, the part and the number, which outlast a move
    question: str
    readings: dict[str, str]  # by meaning: the text to enter, the likeliest first


def doubts(document: Document) -> Iterator[Doubt]:
    refused = {fault.place for fault in document.refused}
    # With repair and no mission time, a probability can mean nothing.
    project = document.project
    below = 1 if project.mission_hours is None and project.kind.needs_mission_time(0.5) else _UNLIKELY_BELOW
    for place, block in project.all_blocks():
        for index, part in enumerate(block.parts):
            number, at = part.reliability, (*place, "parts", index, "reliability")
            if at in refused:
                number = _refused_number(document, at)
            if isinstance(number, float) and (0 < number < below or number > 1) and not part.excluded:
                text = document.notation.format(number)
                problem = "cannot be a reliability" if number > 1 else "is read as the chance of survival"
                question = f"{part.name or block.name}: {text} {problem}. Did you mean"
                readings = _readings(document.notation, number, project)
                yield Doubt(at, (block.name, part.name, number), question, readings)


def _refused_number(document: Document, place: Place) -> float | None:
    refusal = refusal_at(document.draft, place)
    with suppress(InputError):
        return document.notation.parse_number(refusal.text) if refusal and "%" not in refusal.text else None
    return None


def _readings(notation: Notation, number: float, project: Project) -> dict[str, str]:
    text = notation.format(number)
    if number > 100:
        return {"an MTBF in hours": f"MTBF {text} h", "FIT": f"{text} FIT"}
    if number > 1:
        lives = {"failures per million hours": f"{text} FPMH", "an MTBF in years": f"{text} years"}
        return {"percent": f"{text}%"} | lives
    rates = [("failures per hour", f"{text} /h"), ("failures per year", f"{text} /year")]
    complement = notation.format(float(1 - Decimal(repr(number))))
    failure = [] if project.is_repaired else [("the chance of failure", complement)]
    return dict([*rates, *failure] if number < 1e-3 else [*failure, *reversed(rates)])
