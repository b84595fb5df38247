"""Everything that a user's program may rely on, a line for each. Run as a script, it prints the lines."""

import argparse
import dataclasses
import inspect
import typing

import core
from core.cli.parser import build_parser
from core.solvers.reference.dynamic_programming import StageTable
from core.solvers.registry import SOLVERS

_METHODS = {
    "Project": ["from_dict", "to_dict"],
    "Result": ["to_dict", "is_feasible", "has_design"],
    "Monitor": ["stop", "stopped"],
    "Progress": ["gap"],
}


def interface():
    lines = {
        f"solver {name} {option}".strip() for name, s in SOLVERS.items() for option in ["", *s.settings.model_fields]
    }
    lines |= {
        f"{name}.{member}"
        for name, members in _METHODS.items()
        for member in members
        if member in dir(getattr(core, name))
    }
    for name in core.__all__:
        thing = getattr(core, name)
        lines |= {f"core.{name}", *_keys(thing)}
        if inspect.isfunction(thing) or thing in (core.Run, core.Monitor):
            lines.update(_arguments(name, thing))
    return sorted(lines | set(_keys(StageTable)) | set(_flags()))


def _arguments(name, function):
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        place = "by name" if each.kind == each.KEYWORD_ONLY else position + 1
        default = "" if each.default is each.empty or each.name == "run" else f" = {each.default!r}"
        yield f"core.{name} argument {place}: {each.name}{default}"


def _keys(kind):
    """A dataclass's fields are its attributes, and its keys in JSON."""
    for inner in typing.get_args(kind):
        yield from _keys(inner)
    if dataclasses.is_dataclass(kind):
        for field in dataclasses.fields(kind):
            yield f"{kind.__name__}.{field.name}"
            yield from _keys(field.type)


def _flags():
    commands = next(each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        positional = [each.metavar for each in parser._actions if not each.option_strings]
        yield " ".join(["ninefold", name, *positional])
        yield from (
            f"ninefold {name} {flag}" for each in parser._actions for flag in each.option_strings if each.dest != "help"
        )


if __name__ == "__main__":
    print(*interface(), sep="\n")
