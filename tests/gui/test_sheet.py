import pytest
from hypothesis import given, settings
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox
from support.building import example_data, generators

Role = Qt.ItemDataRole


def names(block):
    return {child.name: names(child) for child in block.blocks}


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        (2, "1.2", "must be from 0 to 1"),
        (2, "0.9..0.8", "upside down"),
        (3, "cheap", "is not a number"),
        (3, "40 h", "reads as a reliability"),
        (0, "Valve", "duplicate name"),
        (5, "9", "min 9 is above max 4"),
        (6, "2.5", "whole number"),
    ],
)
def test_a_wrong_cell_is_marked_in_place_and_the_project_stays(user, column, text, cause):
    user.open("pump-station")
    before = user.document.project
    user.click_cell(1, column)
    user.type(text + "\n")
    assert user.document.project == before
    assert user.cell(1, column) == text
    assert cause in user.cell(1, column, Role.ToolTipRole)
    assert user.cell(1, column, Role.BackgroundRole) is not None
    user.click_cell(4, 1)
    user.press("F5")
    assert user.window.solving.answer is None
    assert (user.table.currentIndex().row(), user.table.currentIndex().column()) == (1, column)
    user.press("Ctrl+Z")
    assert (user.document.faults, user.questions) == ([], [])


def test_a_refused_min_is_taken_once_the_max_allows_it(user):
    user.open("pump-station")
    user.click_cell(1, 5)
    user.type("6\t8\n")
    pump = user.document.project.system.blocks[0]
    assert (pump.min, pump.max, user.document.faults) == (6, 8, [])


def test_pasting_a_spreadsheet_and_copying_it_back(user):
    user.press("Ctrl+N")
    user.paste(
        "Block\tPart\tReliability\tCost\r\nPump\tP-1\t0,9\t1.200,50\r\nPump\tP-2\t95%\t7\r\n\tP-3\t0.8\t5\r\n=Valve\tV\t0.97\t3\r\n"
    )
    pump, valve = user.document.project.system.blocks
    assert [(part.name, part.reliability, part.data["cost"]) for part in pump.parts] == [
        ("P-1", 0.9, 1200.5),
        ("P-2", 0.95, 7),
        ("P-3", 0.8, 5),
    ]
    user.click_cell(1, 0)
    user.click_cell(4, 3, modifier=Qt.KeyboardModifier.ShiftModifier)
    user.press("Ctrl+C", "Ctrl+Z")
    assert "'=Valve" in QApplication.clipboard().text()
    assert user.document.project.system.blocks == ()
    user.click_cell(1, 0)
    user.press("Ctrl+V")
    assert user.document.project.system.blocks == (pump, valve)


def test_fill_down_and_clear(user):
    user.open("ownership-5")
    user.click_cell(1, 3)
    user.press("Shift+Down", "Shift+Down", "Ctrl+D")
    assert user.column(3)[1:6] == ["50", "50", "50", "30", "60"]
    user.press("Del")
    assert [fault.cause for fault in user.document.faults] == ["is missing"] * 3


def test_a_resource_brings_its_column_and_a_new_name_keeps_its_data(user):
    user.open("ownership-5")
    user.space.side.limits.commands.add_owner.trigger()
    user.type("power\n")
    assert user.table.sheet.columns[5].title == "Power"
    user.click_cell(2, 0, user.space.side.limits.view)
    user.press("Ctrl+Del")
    user.click_cell(0, 0, user.space.side.limits.view)
    user.type("price\n")
    assert user.document.project.goal.resource == "price"
    assert user.solve().objective == pytest.approx(1517.5436)


def test_grouping_and_moving(user):
    user.open("limit-met-exactly")
    user.press("Ctrl+Shift+D", "Ctrl+G")
    user.type("Pair\n")
    assert names(user.document.project.system) == {"Stage A": {}, "Pair": {"Stage A 2": {}}, "Stage B": {}}
    user.click_cell(4, 0)
    user.press("Alt+Right", "Alt+Up")
    assert list(names(user.document.project.system)["Pair"]) == ["Stage B", "Stage A 2"]
    user.press("Alt+Left")
    user.click_cell(2, 0)
    user.press("Ctrl+.")
    assert "Stage A 2" not in user.column(0)
    user.press("Ctrl+Shift+G")
    assert list(names(user.document.project.system)) == ["Stage A", "Stage A 2", "Stage B"]


def test_links_follow_a_rename_and_a_deletion(user):
    user.open("bridge")
    user.type("North\n")
    assert ("in", "North") in user.document.project.system.links
    user.click_cell(5, 0)
    user.press("Ctrl+Del")
    assert len(user.document.project.system.links) == 6
    assert user.document.faults == []


def test_a_name_beside_an_alternative_starts_a_block(user):
    user.open("pump-station")
    user.click_cell(2, 0)
    user.type("Booster\n")
    assert [part.name for part in user.document.project.system.blocks[1].parts] == ["P-200"]


@settings(max_examples=25)
@given(generators)
def test_any_edits_can_be_undone(user, rng):
    name = rng.choice(["cooling-plant", "fuzzy-modular", "bridge", "obsolescence-savings"])
    user.document.start(example_data(name))
    refusals, user.reply = [], QMessageBox.StandardButton.Yes
    user.document.edit_refused.connect(refusals.append)
    keys = [
        "Ctrl+B",
        "Ctrl+P",
        "Ctrl+Shift+D",
        "Ctrl+Del",
        "Alt+Up",
        "Alt+Down",
        "Ctrl+G",
        "Ctrl+Shift+G",
        "Alt+Left",
        "Alt+Right",
        "Del",
        "Ctrl+D",
        "Ctrl+X",
        "Ctrl+V",
        "Ctrl+.",
    ]
    for _ in range(12):
        user.click_cell(rng.randrange(len(user.table.sheet.rows)), rng.choice([0, 0, 1, 2, 5]))
        user.press(*["Shift+Down"] * rng.choice([0, 0, 2]))
        user.press(rng.choice(keys), "Esc") if rng.random() < 0.7 else user.type(rng.choice(["3\n", "A\n", "0.5\t"]))
    user.document.history.setIndex(0)
    assert user.document.draft == example_data(name)
    assert refusals == []


def test_the_value_form(user):
    def fuzzy(dialog):
        user.choose(dialog.kind, "fuzzy")
        for field, text in zip(dialog.numbers, ["0.8", "0.9", "0.85", "0.99"], strict=True):
            field.setText(text)
        assert "out of order" in dialog.sentence.text()
        dialog.numbers[2].setText("0.95")
        assert dialog.picture.chart.marks[0].at == pytest.approx(0.91)
        dialog.accept()

    user.open("pump-station")
    user.click_cell(1, 2)
    user.in_dialog(lambda: user.press("Ctrl+E"), fuzzy)
    assert user.cell(1, 2) == "(0.8; 0.9; 0.95; 0.99)"


def test_the_formula_editor_previews_and_adds_columns(user):
    def write(dialog):
        dialog.formula.setText("cost * (x")
        assert "ends where" in dialog.value.text()
        dialog.formula.setText("cost * x^2 + fitting")
        assert dialog.value.text().startswith("4,801 EUR")
        dialog.accept()

    user.open("pump-station")
    user.in_dialog(user.space.side.limits.formula.trigger, write)
    assert "fitting" in [column.title for column in user.table.sheet.columns]


def test_a_click_in_the_diagram_selects_the_row(user, tmp_path):
    user.open("cooling-plant")
    diagram = user.space.tabs.diagram
    user.space.tabs.setCurrentWidget(diagram)
    box = next(box for box in diagram.canvas.boxes if box.name == "Generator")
    QTest.mouseClick(
        diagram.canvas.viewport(),
        Qt.MouseButton.LeftButton,
        pos=diagram.canvas.mapFromScene(QPointF(box.x + 9, box.y + 9)),
    )
    assert user.table.currentIndex().data() == "Generator"
    for suffix in ("svg", "png"):
        user.next_file = tmp_path / f"diagram.{suffix}"
        diagram.canvas.save()
    assert "Generator" in (tmp_path / "diagram.svg").read_text(encoding="utf-8")
    assert QImage(str(tmp_path / "diagram.png")).width() > 1000


def test_names_are_never_markup(user):
    user.open("pump-station")
    user.type("<i>Pump</i> & Co\n")
    user.click_cell(1, 0)
    user.click_cell(0, 1, user.space.side.limits.view)
    user.type("<i>EUR</i>\n")
    user.solve()
    labels = [label for label in user.window.findChildren(QLabel) if "<i>" in label.text()]
    assert labels
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)
    assert "&lt;i&gt;" in user.space.tabs.bill.model().index(0, 0).data(Role.ToolTipRole)


def test_fill_down_keeps_its_key_where_the_desktop_calls_it_delete(user, monkeypatch):
    monkeypatch.setattr(QKeyEvent, "matches", lambda _, key: key == QKeySequence.StandardKey.Delete)
    user.open("ownership-5")
    user.click_cell(1, 2)
    user.press("Shift+Down", "Ctrl+D")
    assert [user.cell(row, 2) for row in (1, 2)] == ["0.75", "0.75"]


def test_fill_down_takes_nothing_from_a_group_s_row(user):
    user.open("ownership-5")
    user.click_cell(1, 2)
    user.press("Ctrl+D")
    assert not user.document.is_modified


def test_typing_beside_an_alternative_does_not_change_its_block(user):
    user.open("pump-station")
    user.click_cell(2, 6)
    user.type("3\n")
    assert not user.document.is_modified
    assert "“Max” goes in its first row" in user.window.status.currentMessage()


def test_indenting_under_a_block_with_parts_asks_first(user):
    user.open("pump-station")
    user.click_cell(3, 0)
    for reply, inside in ((QMessageBox.StandardButton.No, 0), (QMessageBox.StandardButton.Yes, 1)):
        user.reply = reply
        user.press("Alt+Right")
        assert len(user.document.project.system.blocks[0].blocks) == inside
    assert "Make “Pump” a module?" in user.questions[0]


@pytest.mark.parametrize(("text", "remark"), [("1200 +/- 100", "standard deviation 100"), ("7.000", "is read as 7,")])
def test_an_entry_that_could_mean_something_else_is_read_back(user, text, remark):
    user.open("pump-station")
    user.click_cell(1, 3)
    user.type(text + "\n")
    assert remark in user.window.status.currentMessage()


def test_a_rate_shows_as_a_percentage_and_notes_can_be_changed(user):
    user.open("obsolescence-savings")
    rate = user.space.side.goal.fields["goal", "discount_rate"]
    for typed, shown, value in (("8", "800%", 8), ("0.075", "7.5%", 0.075)):
        user.fill(rate, typed)
        assert (rate.text(), user.document.project.goal.discount_rate) == (shown, value)
    user.fill(user.space.side.goal.fields["notes",], "Quotes of\nMay\t")
    assert user.document.project.notes == "Quotes of\nMay"


def test_outdenting_a_selection_that_starts_on_a_part(user):
    user.open("pump-station")
    user.click_cell(2, 1)
    user.press("Shift+Down", "Shift+Down", "Alt+Left")
    assert not user.document.is_modified
