"""Everything that `ninefold` exports says what it does, and names what it takes."""

import dataclasses
import inspect
import re

import pytest

import ninefold

EXPORTS = {name: getattr(ninefold, name) for name in ninefold.__all__ if name != "__version__"}


def own_members():
    """Yields the public methods and properties of the exported classes, except those inherited from libraries."""
    for name, exported in EXPORTS.items():
        for base in reversed(getattr(exported, "__mro__", ())):
            for key, member in list(vars(base).items()) if base.__module__.startswith("core.") else ():
                function = member.fget if isinstance(member, property) else getattr(member, "__func__", member)
                if inspect.isfunction(function) and not key.startswith("_"):
                    yield f"{name}.{key}", function


MEMBERS = dict(own_members())


def inputs_of(thing):
    if dataclasses.is_dataclass(thing):
        return {field.name for field in dataclasses.fields(thing)}
    return set(getattr(thing, "model_fields", None) or inspect.signature(thing).parameters) - {"self", "cls"}


def test_every_public_docstring_opens_with_a_verb_and_a_whole_sentence():
    assert {"Result.to_dict", "Project.from_dict", "Project.floor", "Front.warning"} <= MEMBERS.keys()
    sentence = re.compile(r"(?!As |Its |This )[A-Z][a-z]+s( \S+){3,}\.")
    openings = {name: (thing.__doc__ or "").partition("\n")[0] for name, thing in (EXPORTS | MEMBERS).items()}
    assert {name: line for name, line in openings.items() if not sentence.fullmatch(line)} == {}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_lists_just_its_arguments_or_fields_and_says_what_it_returns(name):
    exported = EXPORTS[name]
    text = inspect.cleandoc(exported.__doc__)
    assert set(re.findall(r"^    ([a-z]\w*): ", text, re.MULTILINE)) == inputs_of(exported)
    if inspect.isfunction(exported):
        assert ("\nReturns:\n" in text) == (inspect.signature(exported).return_annotation is not None)


def test_every_public_method_names_its_arguments():
    arguments = [(name, each) for name, method in MEMBERS.items() for each in inputs_of(method)]
    assert [(name, each) for name, each in arguments if f"`{each}`" not in (MEMBERS[name].__doc__ or "")] == []
