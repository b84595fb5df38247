import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QPushButton
from support.building import counts, example_data

import core
import resources

Button = QMessageBox.StandardButton
ANSWERS = resources.known_answers()


def test_a_first_result_is_two_clicks_away(user):
    QTest.mouseClick(user.window.start_page.systems["pump-station"], Qt.MouseButton.LeftButton)
    QTest.mouseClick(
        user.window.menus.tools.widgetForAction(user.window.solve_commands.solve), Qt.MouseButton.LeftButton
    )
    user.wait()
    assert "Proven optimal" in user.words_in(user.space.result)
    assert len(user.space.tabs.convergence.chart.series) == 2


def test_typing_a_study_by_keyboard_alone(user, tmp_path):
    user.press("Ctrl+N", "F6", "F6")
    assert user.space.side.goal.fields["goal", "objective"].hasFocus()
    user.press("Down", "Down")
    user.type("\t0.95\t\t5\t\t10000\n")
    user.press("F6", "Down")
    user.type("space\t\t3000\n")
    user.press("F6", "F6")
    for n, row in enumerate(["0.75 50 50 8", "0.7 20 100 7", "0.6 40 150 9", "0.8 30 100 6", "0.75 60 200 8"], 1):
        reliability, cost, space, most = row.split()
        user.type(f"Element {n}\tComponent {n}\t{reliability}\t{cost}\t{space}\t\t{most}\n")
    user.solve()
    assert user.column(2, user.space.tabs.bill)[:5] == ["5", "5", "7", "4", "4"]
    assert "1,518" in user.words_in(user.space.result)

    user.press("Up", "Right", "Right")
    user.type("0.5\n")
    assert not user.window.solving.is_current
    user.press("Ctrl+Z")
    assert user.cell(5, 2) == "0.75"
    user.press("Ctrl+Y")
    assert user.cell(5, 2) == "0.5"
    user.press("Ctrl+Z")

    user.next_file = tmp_path / "typed"
    user.press("Ctrl+S", "Ctrl+W")
    assert not user.document.is_open
    user.next_file = tmp_path / "typed.ninefold"
    user.press("Ctrl+O")
    assert counts(user.solve()) == (5, 5, 7, 4, 4)
    user.next_file = tmp_path / "report.html"
    user.press("Ctrl+R")
    user.wait()
    assert "1,518" in user.next_file.read_text(encoding="utf-8")
    assert user.questions == []


def test_a_long_search_leaves_the_window_alive(user):
    user.open("ownership-15")
    user.choose(user.window.solver, "exhaustive")
    user.wait()
    assert "designs to check" in user.window.solver.note.text()
    user.press("F5")
    plot = user.space.tabs.convergence
    user.qtbot.waitUntil(lambda: plot.chart is not None, timeout=20_000)
    first = plot.chart
    user.qtbot.waitUntil(lambda: plot.chart != first, timeout=20_000)
    user.qtbot.waitUntil(plot.isVisible, timeout=20_000)
    user.type("Renamed\n")
    assert user.cell(1, 0) == "Renamed"
    assert user.window.solving.worker.busy
    user.press("Ctrl+Z", "Shift+F5")
    user.wait()
    assert (user.result.status, user.result.stopped) == ("feasible", "request")
    assert "Best found" in user.words_in(user.space.result)

    user.press("F5")
    job = user.window.solving.worker._current
    user.reply = Button.Discard
    assert user.window.close()
    assert job.isFinished()


def test_building_the_bridge(user):
    user.press("Ctrl+N")
    for row in ["A 0.7 2", "B 0.85 3", "C 0.75 2", "D 0.8 3", "E 0.9 1"]:
        name, reliability, cost = row.split()
        user.type(f"Link {name}\t\t{reliability}\t{cost}\t\t4\n")
    user.click_cell(0, 2, user.space.side.limits.view)
    user.type("30\n")
    user.click_cell(0, 0)
    user.choose(user.space.side.block.fields["arrangement",], "network")
    in_series, wanted = set(user.document.project.system.links), example_data("bridge")["system"]["links"]
    for source, target in sorted(in_series ^ set(map(tuple, wanted))):
        menu = user.space.side.block.links.buttons[source].menu()
        menu.aboutToShow.emit()
        next(entry for entry in menu.actions() if entry.text() == target).trigger()
    assert user.solve().unreliability == pytest.approx(ANSWERS["bridge"]["unreliability"])


def test_building_the_cooling_plant(user):
    user.press("Ctrl+N")
    goal, settings = user.space.side.goal.fields, user.space.side.block.fields
    user.choose(goal["goal", "objective"], "min_ownership_cost")
    user.fill(goal["mission_hours",], "8760")
    for key, value in example_data("cooling-plant")["goal"].items():
        if key != "objective":
            user.fill(goal["goal", key], str(value))
    user.click_cell(0, 1, user.space.side.limits.view)
    user.type("EUR\t190,000\n")
    user.click_cell(1, 0, user.space.side.limits.view)
    user.type("floor area\tm²\t44\n")
    user.click_cell(1, 0)
    user.type("Grid feed\tTransformer\tMTBF 150000 h\t14000\t4\t\t2\n")
    user.type("Generator\tDiesel set\t93%\t21000\t7\t0\t1\n")
    user.type("Chillers\tScrew chiller\tWeibull 1.6; 42000\t26000\t6\t\t5\t2\n")
    user.type("\tMagnetic-bearing chiller\tWeibull 1.6; 70000\t37000\t5\n")
    user.type("Pumps\tInline pump\t35000 h\t4200\t1.5\t\t3\n")
    user.type("Controller\tCompact PLC\t9000 FIT\t900\t0.2\t\t3\n")
    user.type("\tSafety PLC\t2 FPMH\t3100\t0.3\n")
    user.click_cell(1, 0)
    user.press("Shift+Down", "Ctrl+G")
    user.type("Power\n")
    user.click_cell(4, 0)
    user.fill(settings["common_cause",], "5%")
    user.click_cell(6, 0)
    user.choose(settings["redundancy",], "standby")
    assert settings["common_cause",].isVisible()
    user.choose(settings["redundancy",], "best")
    user.fill(settings["switch",], "0.98")
    user.click_cell(7, 0)
    user.reveal(settings["mix",])
    settings["mix",].click()
    assert user.document.project.system.blocks == core.load(resources.example_path("cooling-plant")).system.blocks
    assert user.solve().objective == pytest.approx(ANSWERS["cooling-plant"]["objective"])


def test_building_a_replacement_study(user):
    user.press("Ctrl+Shift+N")
    user.type("Drive\t0.2\t\t5000\t3000\t\tVFD-2\t0.03\t12%\t4100\n")
    user.type("Fan\tWeibull 2; 10 y\t6\t1000\t500\t\tEC fan\t\t30%\t2500\n")
    user.click_cell(2, 6)
    user.type("Used fan\t0.1\t\t900\n")
    user.click_cell(0, 2, user.space.side.limits.view)
    user.type("5000\n")
    result = user.solve()
    assert [(line.block, line.part) for line in result.design] == [("Drive", "VFD-2"), ("Fan", "Used fan")]
    assert result.objective == pytest.approx(10 * (360 + 850) - 4100 + 10 * (220 - 100) - 900)
    assert result.design[0].payback_years == pytest.approx(4100 / 1210)


@pytest.mark.parametrize("name", ANSWERS)
def test_every_example_opens_shows_and_saves_whole(user, name, tmp_path):
    user.open(name)
    user.space.tabs.setCurrentIndex(1)
    assert user.solve().status == ANSWERS[name]["status"]
    assert not user.window.grab().isNull()
    user.next_file = tmp_path / "copy.json"
    user.press("Ctrl+S")
    assert json.loads(user.next_file.read_text(encoding="utf-8")) == example_data(name)


def test_changing_a_count_in_the_result(user):
    user.open("ownership-5")
    user.solve()
    user.click_cell(2, 2, user.space.tabs.bill)
    user.press("Up")
    user.wait()
    assert counts(user.result) == (5, 5, 8, 4, 4)
    assert "Outside the limits" in user.words_in(user.space.result)
    assert "150 over" in user.words_in(user.space.result)
    user.space.result.back.click()
    assert user.result.status == "optimal"
    assert not user.document.is_modified


def test_a_remedy_is_one_click(user):
    user.open("no-design-fits")
    assert user.solve().status == "infeasible"
    next(
        each
        for each in user.space.result.findChildren(QPushButton)
        if each.isVisibleTo(user.window) and "2,250" in each.text()
    ).click()
    user.wait()
    assert (user.result.status, user.result.resources["space"].limit) == ("optimal", 2250)


def test_unsaved_work_is_asked_about(user):
    user.open("bridge")
    user.type("Half typed")
    user.reply = Button.Cancel
    user.press("Ctrl+N")
    assert not user.window.close()
    assert user.cell(1, 0) == "Half typed"
    assert len(user.questions) == 2


def test_a_bad_file_leaves_the_open_project(user, tmp_path):
    user.open("bridge")
    (tmp_path / "bad.json").write_text('{"format": "ninefold", "titel": "x"}')
    user.window.files.open(tmp_path / "bad.json")
    assert 'bad.json: unknown key "titel"' in user.questions[0]
    assert user.document.project.title == "Radio bridge"


def test_an_outdated_result_is_not_exported(user, tmp_path):
    user.open("bridge")
    user.solve()
    user.click_cell(1, 2)
    user.type("oops\n")
    user.next_file = tmp_path / "stale.html"
    user.press("Ctrl+R")
    user.wait()
    assert "has changed" in user.questions[0]
    assert not user.next_file.exists()


def test_solving_as_you_type_follows_the_newest_edit(user):
    user.window.solve_commands.as_you_type.trigger()
    user.open("limit-met-exactly")
    user.click_cell(1, 2)
    user.type("0.5\n")
    user.qtbot.waitUntil(lambda: user.window.solving.is_current)
    assert user.result.objective == pytest.approx(0.45)
    user.type("0.6\n")
    user.click_cell(1, 2)
    user.type("0.7\n0.")
    user.qtbot.waitUntil(lambda: user.window.solving.is_current)
    assert user.result.objective == pytest.approx(0.42)
    user.type("8\n")
    user.qtbot.waitUntil(lambda: user.window.solving.is_current)
    assert user.result.objective == pytest.approx(0.56)
