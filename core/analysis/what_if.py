"""A sweep whose inputs and values are typed, in the window's form or on the command line."""

import re
from itertools import chain, cycle
from typing import Annotated

from core.analysis.inputs import Input, inputs_of, present_value
from core.analysis.readings import plottable
from core.analysis.run import Request
from core.analysis.sweep import Sweep, sweep
from core.analysis.values import check_percentages, read_value, read_values, split_words, values_around
from core.model.base import Flag, Model, Text, about
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project

_INPUT = "What to change. For several at once, put commas between them, and between their values."
_VALUES = "With spaces between, such as 10 20 30, or as START:END:STEP. For an amount, +10% is a tenth more."
_SHOW = "The objective, reliability, availability, downtime, outages, ownership or a resource."
_OVERLAY = "Plot the least-price and the least-ownership design."


class SweepSettings(Model):
    input: Annotated[Text, about("Input", _INPUT)] = ""
    values: Annotated[Text, about("Values", _VALUES)] = ""
    show: Annotated[Text, about("Plot", _SHOW)] = "objective"
    overlay: Annotated[Flag, about("Overlay the cheapest", _OVERLAY)] = False


def what_if(request: Request, settings: SweepSettings) -> Sweep:
    project, notation, known = request.project, request.notation, inputs_of(request.project)
    if settings.show not in plottable(project):
        raise InputError(f'"{settings.show}" cannot be plotted; these can: {", ".join(plottable(project))}')
    by_title = {each.title: name for name, each in known.items()}
    names = [settings.input] if settings.input in known else [name.strip() for name in settings.input.split(",")]
    names = [by_title.get(name, name) for name in names]
    inputs = [known.get(name, Input(name)) for name in names]
    typed = request.words or split_words(settings.values)
    typed = typed or split_words(usual_values(project, notation, settings)["values"])
    amounts = [present_value(project, each.place) if each.is_amount else None for each in inputs]
    rows = [word.split(";" if ";" in word else ",") if len(names) > 1 else [word] for word in typed]
    cells = [list(zip(row, cycle(amounts), cycle(inputs))) for row in rows]
    for text, present, each in chain(*cells):
        if each.is_amount:
            check_percentages(text, present, each.title)
    if len(names) == 1:
        points = [[value] for value in read_values(typed, notation, amounts[0], inputs[0].parse)]
    else:
        points = [[read_value(text, notation, of, each.parse) for text, of, each in row] for row in cells]
    return sweep(project, names, points, overlay=settings.overlay, run=request.run)


def choices(project: Project) -> dict[str, dict[str, str]]:
    shown: dict[str, str] = {}
    for name, (title, _) in plottable(project).items():
        shown.setdefault(title, name)
    return {
        "input": {name: each.title for name, each in inputs_of(project).items() if each.applies},
        "show": {name: title for title, name in shown.items()},
    }


def usual_values(project: Project, notation: Notation, settings: SweepSettings) -> dict[str, str]:
    each = inputs_of(project).get(settings.input, Input(""))
    values = each.usual or values_around(present_value(project, each.place), each.is_amount)
    texts = (re.sub(r"\s", "", notation.format(value)) for value in values)
    return {"values": " ".join(texts)}
