"""The window shows no figure that is not the present one, and takes what its hints offer."""

import re

import pytest
from support.building import example, example_data

from core.analysis.registry import ANALYSES
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.model.readiness import find_faults
from gui.dialogs.model_form import ModelForm
from gui.dialogs.quantity import QuantityDialog
from gui.document.draft import find, refusal_at
from gui.document.editor import Editor
from gui.document.layouts import RESOURCES, layout_of

BLOCK = ("system", "blocks", 0)
PART = (*BLOCK, "parts", 0)


def entered(name, place, text):
    draft = example_data(name)
    Editor(draft, Notation()).enter(place, text)
    return draft


def test_a_search_shows_its_own_best_design_and_not_the_last_answer(user, qtbot):
    user.open("fyffe-170")
    with user.document.edit("Limits") as editor:
        for index in range(2):
            editor.put(("resources", index, "limit"), 1000)
    earlier, pane = f"{user.solve().reliability:.12f}"[:7], user.space.result
    assert earlier in user.words_in(pane)
    never_better = {"population": 2, "generations": 10**7, "improve": False, "mutation_rate": 0, "crossover_rate": 0}
    with user.document.edit("Solver") as editor:
        editor.put(("solver",), {"name": "ga", "seed": 1, "options": never_better})
    user.press("F5")
    assert "Stop keeps" in user.words_in(pane)
    assert earlier not in user.words_in(pane)
    assert (user.column(0, user.space.tabs.bill), user.window.solving.design) == ([], None)
    qtbot.waitUntil(lambda: re.search(r"Reliability so far\n0", user.words_in(pane)) is not None)
    shown = re.search(r"so far\n(.+)", user.words_in(pane))[1]
    user.press("Shift+F5")
    user.wait()
    assert float(shown) == pytest.approx(user.result.reliability, abs=1e-5)
    assert "so far" not in user.words_in(pane)


@pytest.mark.parametrize(
    ("place", "text"),
    [
        *((("goal", key), "2%") for key in ("maintenance_cost_per_year", "downtime_cost_per_hour", "life_years")),
        *(((*PART, key), "2%") for key in ("repair_cost", "capacity")),
        *(((*PART, "data", "cost"), text) for text in ("2%", "2..3%", "2% ± 1%", "(1%; 2%; 3%)")),
        *(((*BLOCK, key), "200%") for key in ("max", "demand", "crews", "max_stock", "copies")),
        ((*PART, "reliability"), "Weibull 2; 50%"),
        (("resources", 0, "limit"), "110%"),
    ],
)
def test_an_amount_takes_no_percentage(place, text):
    draft = entered("feed-water", place, text)
    assert "not a share" in refusal_at(draft, place).cause
    assert find(draft, place) == find(example_data("feed-water"), place)


@pytest.mark.parametrize(
    ("place", "text", "value"),
    [
        *((("goal", key), "60%", 0.6) for key in ("discount_rate", "replacement_factor", "min_reliability")),
        *(((*BLOCK, key), "60%", 0.6) for key in ("switch", "dormancy", "common_cause")),
        (("resources", 0, "confidence"), "60%", 0.6),
        ((*PART, "data", "cost"), "850 ± 10%", {"normal": [850, 85]}),
    ],
)
def test_a_share_still_takes_one(place, text, value):
    assert find(entered("feed-water", place, text), place) == value


def test_the_forms_take_no_percentage_for_an_amount(user):
    user.open("feed-water")
    dialog = QuantityDialog(user.window, user.document, (*PART, "data", "cost"))
    dialog.numbers[0].setText("2%")
    assert (dialog.text, "percentage" in dialog.sentence.text()) == ("", True)
    form = ModelForm(ANALYSES["firmness"].settings, {"draws": "500%"}, Notation())
    with pytest.raises(InputError, match="Draws: is an amount"):
        form.values()


@pytest.mark.parametrize("key", ["reliability", "repair_cost"])
def test_a_repaired_part_s_form_offers_nothing_random(user, key):
    user.open("feed-water")
    assert not {"normal", "uniform", "choose"} & QuantityDialog(user.window, user.document, (*PART, key)).forms.keys()
    assert "give a range" in refusal_at(entered("feed-water", (*PART, key), "1200 ± 100"), (*PART, key)).cause


def assert_taken(name, place, text):
    draft = entered(name, place, text)
    assert refusal_at(draft, place) is None, text
    assert not [fault for fault in find_faults(Project.from_dict(draft)) if fault.place == place], text


@pytest.mark.parametrize("name", ["pump-station", "feed-water", "obsolescence-savings"])
def test_the_hint_on_uncertain_inputs_names_fields_that_take_it(name):
    project = example(name)
    part = PART if project.has_blocks else ("components", 0, "challengers", 0)
    places = {"cost": (*part, "data", "cost"), "limit": ("resources", 0, "limit")}
    offers = re.findall(r"an? (\w+) of (.+?)(?= or |$)", ANALYSES["firmness"].misfit(project))
    assert len(offers) == 2
    for field, text in offers:
        assert_taken(name, places.get(field, (*part, "reliability")), text)


@pytest.mark.parametrize("name", ["pump-station", "feed-water", "obsolescence-savings"])
def test_every_column_takes_the_examples_in_its_hint(name):
    project, tried = example(name), 0
    for layout in (layout_of(project), RESOURCES):
        row = next(row for row in layout.rows(example_data(name)) if row.owner != ("system",))
        for column in layout.columns(project):
            listed = re.search(r": ([0-9W].*?)\.(?: [A-Z]|$)", column.hint)
            for text in re.split(r",? or |, ", listed[1]) if listed else ():
                assert_taken(name, layout.place(row, column), text.split(" is ")[0])
                tried += 1
    assert tried > 8
