import json
import random
from itertools import product

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication, QPushButton
from support.building import plant_data, repaired

import core
from core.model.paths import on_no_path
from core.report.drawing import Label
from gui.diagram.spots import Fold
from gui.document.draft import SYSTEM, find, walk_blocks


def leaf(name, reliability=0.9):
    return {"name": name, "max": 1, "parts": [{"name": "p", "reliability": reliability}]}


def start(user, *names):
    user.document.start({"system": {"name": "System", "blocks": [leaf(name) for name in names]}})
    QApplication.processEvents()


def texts(hand):
    QApplication.processEvents()
    return [shape.text for shape in hand.canvas.drawing.shapes if isinstance(shape, Label)]


def links(user):
    return set(user.document.project.system.links)


def test_dragging_a_block_to_another_place(user, hand):
    start(user, "A", "B", "C")
    hand.drag(hand.point("A"), hand.point("C", 0.95))
    assert hand.shape() == "B, C, A"
    hand.drag(hand.point("A"), hand.point("B"))
    assert hand.shape() == "(A | B), C"
    hand.drag(hand.point("Group", 0.2), hand.point("B"))
    assert hand.shape() == "(A | B), C"
    hand.drag(hand.point("B"), hand.point("C", 0.05))
    assert hand.shape() == "A, B, C"
    assert user.document.history.count() == 3


def test_a_band_selects_and_a_group_comes_and_goes(user, hand):
    start(user, "A", "B", "C", "D")
    hand.drag(hand.point("B") - QPointF(0, 22), hand.point("D"))
    hand.group_as("vote")
    assert hand.shape() == "A, (B | C | D)"
    assert user.solve().reliability == pytest.approx(0.9 * (0.9**3 + 3 * 0.81 * 0.1))
    assert any("2-out-of-3" in text for text in texts(hand))
    hand.select("A", "B")
    hand.group_as("parallel")
    assert "same group" in user.window.status.currentMessage()
    hand.select("Group")
    hand.press_tool(hand.pane.edits.ungroup)
    assert hand.shape() == "A, B, C, D"


def test_drawing_by_keyboard_alone(user, hand):
    user.press("Ctrl+N")
    for keys, name in (("Ctrl+B", "A"), ("Ctrl+B", "B"), ("Ctrl+Shift+B", "C")):
        user.press(keys)
        user.type(f"{name}\n")
    assert hand.shape() == "A, (B | C)"
    user.press("Esc", "Ctrl+D")
    assert hand.shape() == "A, (B | C), (B 2 | C 2)"
    user.press("Alt+Left", "Left", "Ctrl+X", "Right", "Right", "Ctrl+Shift+V")
    assert hand.shape() == "(B 2 | A | C 2), (B | C)"
    user.press("Shift+Down", "Del")
    assert hand.shape() == "B 2, (B | C)"
    user.press("Right", "F2")
    user.type("B\n")
    assert "is taken" in str(user.document.faults[0])
    user.press("F2")
    user.type("Pump\t\t0.9\t5")
    user.press("Ctrl+B", "Esc")
    assert find(user.document.draft, (*SYSTEM, "blocks", 0, "parts")) == [
        {"name": "Pump", "reliability": 0.9, "data": {"cost": 5}}
    ]
    assert hand.shape() == "Pump, Block 5, (B | C)"


def test_links_are_drawn_turned_and_deleted(user, hand):
    start(user, "A", "B")
    hand.group_as("network")
    assert links(user) == {("in", "A"), ("A", "B"), ("B", "out")}
    hand.link("B", "in")
    hand.click_link("A", "B")
    hand.press_tool(hand.pane.edits.two_way)
    assert links(user) == {("in", "A"), ("in", "B"), ("A", "B"), ("B", "A"), ("B", "out")}
    assert "on no path" not in texts(hand)
    hand.click_link("in", "A")
    user.press("Del")
    assert texts(hand).count("on no path") == 1
    hand.select("A")
    hand.pane.edits.ends[1].trigger()
    assert "on no path" not in texts(hand)
    hand.select("A", "B")
    user.press("Ctrl+L")
    assert links(user) == {("in", "B"), ("B", "A"), ("A", "out"), ("B", "out")}


@given(st.randoms(use_true_random=False))
def test_a_block_marked_as_on_no_path_is_on_none(rng):
    names = list("abcde")
    pairs = [pair for pair in product(["in", *names], [*names, "out"]) if pair[0] != pair[1] and rng.random() < 0.3]
    used, paths = set(), [["in"]]
    for path in paths:
        paths += [[*path, b] for a, b in pairs if a == path[-1] and b not in path]
        used.update(path if path[-1] == "out" else ())
    marked = {names[number] for number in on_no_path(names, pairs)}
    assert marked.isdisjoint(used)
    assert marked >= set(names) - {path[-1] for path in paths}


def test_one_more_unit_is_scored_against_the_optimum_and_can_be_pinned(user, hand):
    user.open("pump-station")
    first, best = user.document.project, user.solve()
    line = best.design[0]
    hand.select(line.block)
    hand.press_tool(hand.pane.answers.fewer)
    user.wait()
    own = user.result
    assert own.design[0].count == line.count - 1
    assert f"× {own.unreliability / best.unreliability:.3g}" in user.words_in(user.space.result)
    hand.press_tool(hand.pane.answers.pin)
    user.wait()
    block = user.document.project.system.blocks[0]
    assert (block.min, block.max, [part.name for part in block.candidates]) == (
        line.count - 1,
        line.count - 1,
        [line.part],
    )
    assert user.result.status == "optimal"
    assert best.unreliability < user.result.unreliability <= own.unreliability
    assert "pinned" in texts(hand)
    pinned = user.document.draft
    user.press("P")
    user.wait()
    assert user.document.project.system == first.system

    user.document.start(pinned)
    user.press("Ctrl+1")
    row = 1 + [part.excluded for part in block.parts].index(True)
    assert user.cell(row, 2, Qt.ItemDataRole.FontRole).strikeOut()
    user.click_cell(row, 1)
    user.press("Space")
    assert len(user.document.project.system.blocks[0].candidates) == 2


@pytest.mark.parametrize("name", ["data-centre", "cooling-plant", "feed-water", "integrated-series", "fuzzy-modular"])
def test_pinning_everything_keeps_the_answer_and_unpinning_the_project(user, hand, name):
    user.open(name)
    first, best = user.document.project, user.solve()
    user.press("Ctrl+A", "P")
    user.wait()
    assert user.document.project.system != first.system
    assert user.result.objective == pytest.approx(best.objective, rel=1e-6)
    hand.pane.answers.pins.unpin([SYSTEM])
    assert user.document.project.system == first.system


def test_a_spare_more_or_fewer_is_scored_at_once(user, hand):
    user.document.start(plant_data(repaired("Pump", lead_hours=500, max=1, max_stock=2), limit=2))
    assert user.solve().design[0].stock == 1
    hand.select("Pump")
    for key, stock in (("]", 2), ("]", 2), ("[", 1), ("[", 0)):
        user.press(key)
        user.wait()
        assert user.result.design[0].stock == stock
    assert user.result.unavailability == pytest.approx(510 / 1510)
    assert not hand.pane.answers.spares[-1].isEnabled()


def test_undo_takes_back_a_tried_design_before_any_edit(user, hand):
    user.document.start(plant_data(repaired("Pump", lead_hours=500, max=1), limit=2))
    hand.select("Pump")
    hand.fill(hand.side.block.fields["max_stock",], "2\n")
    best = user.solve()
    hand.press_tool(hand.pane.answers.spares[1])
    user.wait()
    user.press("Ctrl+Z")
    assert (user.result, user.document.project.system.blocks[0].max_stock) == (best, 2)
    user.press("Ctrl+Z")
    assert user.document.project.system.blocks[0].max_stock is None


def test_spares_in_trains_are_said_to_be_for_each(user, hand):
    train = {"name": "Train", "copies": [2, 2], "blocks": [repaired("Pump", lead_hours=500, max=1, max_stock=1)]}
    user.document.start(plant_data(train, limit=4))
    user.solve()
    assert "+ 1 in stock per train" in texts(hand)
    assert [user.column(n, user.space.tabs.bill)[1] for n in (2, 3, 4)] == ["1 per train", "1 per train", "4"]
    assert "Each train has its own spares" in user.words_in(user.space.result)


def test_the_blocks_of_a_module_that_is_bought_whole_can_still_be_edited(user, hand):
    module = leaf("Skid", 0.99) | {"blocks": [leaf("Pump"), leaf("Valve")]}
    user.document.start({"system": {"name": "System", "blocks": [module]}})
    assert [line.block for line in user.solve().design] == ["Skid"]
    assert texts(hand).count("not built") == 2
    hand.select("Valve")
    user.press("Del")
    assert [block.name for block in user.document.project.system.blocks[0].blocks] == ["Pump"]


def test_five_blocks_make_a_bridge(user, hand):
    start(user, *"ABCDE")
    first = user.document.project
    hand.select(*"ABCD")
    hand.group_as("bridge")
    assert user.document.project == first
    hand.select(*"ABCDE")
    hand.group_as("bridge")
    assert user.solve().reliability == pytest.approx(2 * 0.9**2 + 2 * 0.9**3 - 5 * 0.9**4 + 2 * 0.9**5)


def test_a_pin_stays_in_sight_until_all_of_it_is_undone(user, hand):
    user.open("cooling-plant")
    first = user.document.project
    user.solve()
    hand.select("Chillers")
    user.press("P")
    user.wait()
    for row in range(2):
        hand.side.block.parts.list.item(row).setCheckState(Qt.CheckState.Checked)
    user.solve()
    assert "pinned" in texts(hand)
    assert "Chillers at " in user.words_in(user.space.result)
    hand.press_tool(hand.pane.answers.pin)
    user.wait()
    assert user.document.project == first


def test_a_typed_vote_is_no_pin_and_is_not_cleared_unasked(user, hand):
    start(user, "A")
    hand.select("A")
    hand.fill(hand.side.block.fields["needed",], "2oo3\n")
    assert user.solve().reliability == pytest.approx(0.972)
    assert "pinned" not in texts(hand)
    hand.press_tool(hand.pane.answers.pin)
    user.wait()
    assert len(user.questions) == 1
    assert user.document.project.system.blocks[0].max == 3


def test_the_table_and_the_diagram_share_the_selection_and_the_folds(user, hand):
    user.open("cooling-plant")
    user.press("Ctrl+3")
    hand.select("Generator")
    assert user.table.currentIndex().data() == "Generator"
    user.click_cell(5, 2)
    assert [box.name for box in hand.canvas.selected] == ["Chillers"]
    assert hand.side.block.parts.form.fields["name",].text() == "Magnetic-bearing chiller"
    hand.click(Fold(hand.box("Power")).centre)
    assert "Generator" not in [*user.column(0), *texts(hand)]
    assert "2 blocks" in texts(hand)
    user.press("Ctrl+F")
    user.type("diesel")
    assert [box.name for box in hand.canvas.selected] == ["Generator"]
    assert user.table.currentIndex().data() == "Generator"


def test_a_problem_leads_to_its_field_in_the_side_panel(user, hand):
    start(user, "A", "B")
    with user.document.edit("Typing") as editor:
        editor.enter((*SYSTEM, "blocks", 1, "parts", 0, "reliability"), "")
    assert "needs data" in texts(hand)
    user.press("F5")
    user.type("0.5\n")
    assert user.solve().reliability == pytest.approx(0.45)


@pytest.mark.parametrize(
    ("typed", "meaning", "value"),
    [
        ("1.2e-6", "failures per hour", {"failure_rate": 1.2e-6}),
        ("100000", "an MTBF in hours", {"mtbf": 100000}),
        ("0.02", "the chance of failure", 0.98),
        ("95", "percent", 0.95),
    ],
)
def test_the_likely_meaning_of_a_bare_number_is_one_click_away(user, typed, meaning, value):
    start(user, "A", "B")
    offers = user.space.centre.offers
    user.click_cell(1, 2)
    user.type(f"{typed}\n{typed}\n")
    likeliest = next(each for each in offers.findChildren(QPushButton) if each.isVisible())
    assert likeliest.text() == meaning
    likeliest.click()
    assert [block["parts"][0]["reliability"] for block in user.document.draft["system"]["blocks"]] == [value] * 2
    assert not offers.isVisible()


def test_half_a_failure_a_year(user, hand):
    user.window.file_commands.new_availability.trigger()
    user.press("Ctrl+B")
    user.type("Grid\t\t0.5\t2\t\t1\n")
    likeliest = next(each for each in user.space.centre.offers.findChildren(QPushButton) if each.isVisible())
    likeliest.click()
    field = hand.side.block.parts.form.fields["reliability",]
    assert field.text() == "0.5 /year"
    for typed in ("2 failures/year", "2 failures per year"):
        hand.fill(field, f"{typed}\n")
        assert (field.text(), user.document.faults) == ("2 /year", [])


def random_tree(rng, names, depth=0):
    if depth and (depth > 2 or rng.random() < 0.4):
        return leaf(next(names), rng.uniform(0.3, 0.99))
    blocks = [random_tree(rng, names, depth + 1) for _ in range(rng.randint(1, 3))]
    name = f"Group {next(names)}" if rng.random() < 0.7 else next(names)
    return {"name": name, "arrangement": rng.choice(["series", "parallel"]), "blocks": blocks}


@pytest.mark.parametrize("seed", range(8))
def test_a_network_is_the_system_that_it_was_made_from_and_takes_the_same_edits(user, hand, seed):
    rng = random.Random(seed)
    draft, outcomes = {"system": random_tree(rng, map(str, range(999)))}, []
    anchor = rng.choice([block["name"] for _, block in walk_blocks(draft) if "parts" in block])
    side = rng.choice(["before", "after", "below"])
    for as_network in (False, True):
        user.document.start(draft)
        if as_network:
            hand.group_as("network")
        outcomes.append(core.solve(user.document.project).reliability)
        hand.pane.edits.apply("Paste", lambda edit: edit.paste([leaf("X"), leaf("Y")], side), [hand.box(anchor).place])
        outcomes.append(core.solve(user.document.project).reliability)
    assert outcomes[:2] == pytest.approx(outcomes[2:])


@settings(
    max_examples=max(settings().max_examples // 4, 10), suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(seed=st.integers(), name=st.sampled_from(["data-centre", "bridge", "fuzzy-modular", "cooling-plant", None]))
def test_random_edits_keep_the_project_whole_and_can_be_undone(user, hand, seed, name):
    rng, document, edits, canvas = random.Random(seed), user.document, hand.pane.edits, hand.canvas
    document.history.setClean()
    user.open(name) if name else user.press("Ctrl+N")
    user.space.centre.choose("both")
    first = json.dumps(document.project.to_dict())
    commands = [*canvas.actions(), None, None, None, None]
    for _ in range(20):
        canvas.setFocus()
        QApplication.processEvents()
        places = [box.place for box in canvas.boxes] or [SYSTEM]
        if canvas.spots.routes and rng.random() < 0.2:
            canvas.pick([], rng.choice(canvas.spots.routes))
        else:
            canvas.pick(list(dict.fromkeys(rng.choices(places, k=rng.choice([0, 1, 1, 1, 2, 3])))))
        if (command := rng.choice(commands)) is None:
            canvas.move_asked.emit(rng.choice(places), rng.choice(["before", "after", "above", "below"]))
        elif command is not edits.fold_all:
            command.trigger()
        if hand.pane.name.isVisible():
            user.type(rng.choice(["\n", f"N{rng.randrange(1000)}\n"]))
        user.wait()
        document.selection.fold(set(document.selection.folded), False)
        QApplication.processEvents()

        project = core.Project.from_dict(json.loads(json.dumps(document.project.to_dict())))
        stated = [block.name for place, block in project.all_blocks() if place != SYSTEM]
        in_table = [
            user.cell(n, 0, Qt.ItemDataRole.EditRole)
            for n, row in enumerate(user.table.sheet.rows)
            if row.depth and not row.item
        ]
        drawn = [box.name for box in canvas.spots.blocks if box.place != SYSTEM]
        assert sorted(drawn) == sorted(stated)
        assert in_table == stated or document.refused
        assert not [fault for fault in document.faults if "unknown block" in fault.cause]
    while document.history.canUndo():
        document.history.undo()
    assert json.dumps(document.project.to_dict()) == first
