import pytest
from PySide6.QtWidgets import QInputDialog, QTabWidget

from core.analysis.registry import ANALYSES
from gui.dialogs.analysis import AnalysisDialog
from gui.widgets.table_view import TableView


def run_analysis(user, name, **texts):
    def fill(dialog):
        for key, text in texts.items():
            field = dialog.form.fields[key]
            (field.setEditText if hasattr(field, "setEditText") else field.setText)(text)
        dialog.accept()

    trigger = user.window.solve_commands.analyses[name].trigger
    has_form = ANALYSES[name].settings.model_fields and not ANALYSES[name].is_routine
    user.in_dialog(trigger, fill) if has_form else trigger()
    user.qtbot.waitUntil(lambda: not user.window.analysing.worker.busy, timeout=60_000)
    return user.window.project_pages.currentWidget()


@pytest.mark.parametrize("name", ANALYSES)
def test_each_analysis_has_a_plot_and_a_table_and_reaches_the_report(user, name, tmp_path):
    user.open("cooling-plant" if ANALYSES[name].is_routine else "chance-normal")
    user.solve()
    assert not user.window.project_pages.tabBar().isVisible()
    page = run_analysis(
        user,
        name,
        **{"sweep": {"values": "40:50:5"}, "repeat": {"runs": "1"}, "firmness": {"draws": "5"}}.get(name, {}),
    )
    assert page.charts.widgets or page.diagram
    assert page.tables.widgets
    assert not user.window.grab().isNull()
    user.next_file = tmp_path / "report.html"
    user.press("Ctrl+R")
    user.wait()
    assert page.finding.section.title in user.next_file.read_text(encoding="utf-8")


def test_a_point_shows_its_design_which_can_be_kept_and_compared(user):
    user.open("ownership-5")
    page = run_analysis(user, "front")
    page.charts.widgets[0].point_clicked.emit(0, 0)
    assert page.picked.resources["cost"].used == 740
    assert page.charts.widgets[0].ringed == [(740, page.picked.unreliability)]
    table = next(widget for widget in page.tables.widgets if isinstance(widget, TableView))
    assert table.currentIndex().row() == 0
    user.click_cell(1, 0, table)
    assert page.charts.widgets[0].ringed == [(page.picked.resources["cost"].used, page.picked.unreliability)]
    user.click_cell(0, 0, table)
    user.window.analysing.keep_all({"Cheapest": page.picked})
    assert page.is_current
    entry = run_analysis(user, "compare").finding.outcome.entries[0]
    assert (entry.name, entry.result.ownership.total) == ("Cheapest", pytest.approx(3212.79, abs=0.01))


@pytest.mark.parametrize("is_solved", [True, False])
def test_a_picked_design_can_become_the_answer_and_be_undone(user, tmp_path, is_solved):
    user.open("ownership-5")
    best = user.solve() if is_solved else None
    page = run_analysis(user, "front")
    page.charts.widgets[0].point_clicked.emit(0, 0)
    page.use.click()
    user.wait()
    assert user.space.isVisible()
    assert (user.result.resources["cost"].used, user.result.status) == (740, "feasible")
    user.next_file = tmp_path / "report.html"
    user.press("Ctrl+R")
    user.wait()
    report = user.next_file.read_text(encoding="utf-8")
    assert "chosen by hand" in report
    assert "Present design: the leanest design" in report
    user.press("Ctrl+Z")
    assert (user.window.solving.answer and user.result) is best


def test_an_analysis_of_one_design_stays_out_of_the_report_on_another(user):
    user.open("ownership-5")
    line, pages = user.solve().design[0], user.window.project_pages
    improve, front = run_analysis(user, "improve"), run_analysis(user, "front")
    pages.setCurrentIndex(0)
    user.window.solving.vary(line.block, line.part, "count", line.count - 1)
    user.wait()
    assert (improve.is_current, front.is_current) == (False, True)
    assert pages.outdated_titles() == [improve.finding.section.title]
    pages.setCurrentWidget(front)
    user.qtbot.waitUntil(lambda: pages.currentWidget() is not front)
    assert list(pages.currentWidget().charts.widgets[0].chart.series[1].results) == [user.result]
    assert (pages.count(), pages.currentIndex()) == (3, 2)
    own = user.window.solving.answer
    user.press("Ctrl+Z")
    assert improve.is_current
    user.window.solving.show(own)
    tables = [each for each in run_analysis(user, "improve").tables.widgets if isinstance(each, TableView)]
    assert user.column(0, tables[-1])[0] == "As stated: the best design, not this one"


def test_an_outdated_analysis_stays_out_of_the_report(user, tmp_path):
    user.open("bridge")
    run_analysis(user, "improve")
    user.window.project_pages.setCurrentIndex(0)
    user.click_cell(1, 2)
    user.type("0.5\n")
    assert user.window.project_pages.sections_for_report() == []
    user.solve()
    user.next_file = tmp_path / "report.html"
    user.press("Ctrl+R")
    user.wait()
    assert "left out" in user.questions[0]
    assert "Where to improve" not in user.next_file.read_text(encoding="utf-8")


def test_a_bad_setting_is_explained_in_its_form(user, monkeypatch):
    user.open("bridge")
    shown = []
    monkeypatch.setattr(AnalysisDialog, "exec", lambda form: shown.append((form.error.text(), form.form.values())))
    user.window.analysing.start(ANALYSES["sweep"], {"input": "limit.cost", "values": "9:1:1"})
    user.qtbot.waitUntil(lambda: bool(shown))
    assert "is empty" in shown[0][0]
    assert shown[0][1]["values"] == "9:1:1"


def test_solver_settings_follow_the_preset_and_are_saved(user):
    def fill(dialog):
        dialog.own.fields["preset"].pick("paper5")
        assert dialog.own.fields["population"].placeholderText() == "500"
        dialog.own.fields["generations"].setText("2.5")
        dialog.accept()
        assert "Generations: must be a whole number" in dialog.error.text()
        dialog.own.fields["generations"].setText("4")
        dialog.accept()

    user.open("fuzzy-modular")
    user.choose(user.window.solver, "ga")
    user.in_dialog(user.window.solve_commands.settings.trigger, fill)
    assert user.document.project.solver.options == {"preset": "paper5", "generations": 4}
    assert user.solve().settings["generations"] == 4
    assert "Population mean" in [series.name for series in user.space.tabs.convergence.chart.series]


def test_the_selector_says_why_a_solver_does_not_fit(user):
    user.open("fuzzy-modular")
    user.choose(user.window.solver, "lagrange")
    user.wait()
    assert "module" in user.window.solver.note.text()
    user.choose(user.window.solver, "dp")
    user.solve()
    assert user.space.tabs.working.widgets


def test_the_key_keeps_the_design_that_is_on_show(user, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Picked", True))
    user.open("ownership-5")
    user.solve()
    page = run_analysis(user, "front")
    user.press("Ctrl+K")
    assert "Click a point" in user.questions[0]
    page.charts.widgets[0].point_clicked.emit(0, 0)
    user.press("Ctrl+K")
    assert [line.count for line in user.document.project.designs[0].design] == [3, 6, 5, 3, 3]


def test_what_if_offers_titles_and_values_around_the_present_one(user):
    def fill(dialog):
        fields = dialog.form.fields
        assert fields["input"].currentText() == "Limit on space"
        fields["input"].pick("goal.life_years")
        assert fields["values"].placeholderText() == "4 4.5 5 5.5 6"
        dialog.accept()

    user.open("ownership-5")
    user.in_dialog(user.window.solve_commands.analyses["sweep"].trigger, fill)
    user.qtbot.waitUntil(lambda: not user.window.analysing.worker.busy)
    assert user.window.project_pages.currentWidget().finding.outcome.inputs == ("goal.life_years",)


def test_a_cut_set_lights_its_blocks_and_a_block_finds_its_cut_set(user):
    user.open("bridge")
    user.solve()
    page = run_analysis(user, "cuts")
    table = next(widget for widget in page.tables.widgets if hasattr(widget, "selectRow"))
    assert page.diagram.canvas.selected == ("Link B", "Link D")
    table.selectRow(2)
    assert page.diagram.canvas.selected == ("Link A", "Link D", "Link E")
    page.diagram.block_clicked.emit("Link C")
    assert table.currentIndex().row() == 1


def test_the_life_page_switches_to_the_failure_rate(user):
    user.open("cooling-plant")
    user.solve()
    page = run_analysis(user, "life")
    reliability, rate = page.charts.widgets
    assert [mark.label for mark in reliability.chart.marks] == ["Mission", "B10", "MTTF"]
    assert (reliability.isVisible(), rate.isVisible()) == (True, False)
    page.charts.findChild(QTabWidget).setCurrentIndex(1)
    assert (reliability.isVisible(), rate.isVisible()) == (False, True)
