import pytest
from support.building import example

import core
from core.analysis.inputs import inputs_of
from core.analysis.registry import ANALYSES
from core.analysis.run import Request
from core.model.notation import Notation
from core.report.content.analyses import carry_out

WHAT_IF = ANALYSES["sweep"]


def run(name, key, values=""):
    return carry_out(WHAT_IF, Request(example(name), core.Run()), WHAT_IF.settings(input=key, values=values))


@pytest.mark.parametrize(
    ("key", "text", "values"),
    [
        ("limit.space", "+10% -10% 50%", [3300, 2700, 1500]),
        ("limit.space", "-10%:+10%:10%", [2700, 3000, 3300]),
        ("limit.space", "12\u202f000", [12000]),
        ("limit.space", "", [2400, 2700, 3000, 3300, 3600]),
        ("goal.min_reliability", "", [0.8, 0.9, 0.95, 0.975, 0.9875]),
        ("goal.min_reliability", "96%", [0.96]),
        ("goal.discount_rate", "+5%", [0.05]),
    ],
)
def test_values_are_read_as_they_are_meant(key, text, values):
    assert [value for (value,) in run("ownership-5", key, text).outcome.values] == values


def test_a_random_limit_keeps_its_spread():
    stated = example("chance-random-limits").resources[0].limit.normal
    assert run("chance-random-limits", "limit.cost", "200%").outcome.values == (
        ({"normal": [2 * stated[0], stated[1]]},),
    )


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("limit.space", "30 000 33 000", "end of a number"),
        ("limit.cost", "+10%", "has none"),
        ("limit.cost", "", "no values"),
    ],
)
def test_values_that_would_mislead_are_refused(key, text, message):
    with pytest.raises(core.InputError, match=message):
        run("ownership-5", key, text)


@pytest.mark.parametrize(
    "name", ["pump-station", "chance-normal", "chance-interval", "fuzzy-modular", "obsolescence-savings"]
)
def test_whatever_values_are_suggested_can_be_run(name):
    project, tried = example(name), 0
    for key in list(WHAT_IF.choices(project)["input"])[:12]:
        if WHAT_IF.defaults(project, Notation(), WHAT_IF.settings(input=key))["values"]:
            outcome, section = run(name, key)
            assert len(outcome.points) > 1
            assert section.title == f"What if: {inputs_of(project)[key].title}"
            tried += 1
    assert tried


def test_a_replacement_study_names_what_is_replaced():
    outcome, section = run("obsolescence-savings", "limit.cost", "100%")
    assert "goal.min_reliability" not in WHAT_IF.choices(example("obsolescence-savings"))["input"]
    assert all(line.block in section.elements[-1].rows[0][-1].text for line in outcome.points[0].design)


def test_several_inputs_go_by_their_titles_too():
    outcome = run("ownership-5", "Limit on space, goal.life_years", "+10%,2").outcome
    assert (outcome.inputs, outcome.values) == (("limit.space", "goal.life_years"), ((3300, 2),))
