import pytest
from PySide6.QtCore import QLocale, Qt, QUrl
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTabBar,
)

import core
import resources
from core.report.content.answer import key_figures
from gui.window.main_window import MainWindow
from gui.window.manual import Manual


def assert_every_control_is_described(window):
    kinds = (QAbstractButton, QComboBox, QLineEdit, QAbstractItemView)
    controls = [each for kind in kinds for each in window.findChildren(kind) if each.isVisible() and each.isEnabled()]
    parts_of_others = (QComboBox, QAbstractSpinBox, QTabBar, QLineEdit)
    controls = [
        each
        for each in controls
        if not isinstance(each, QHeaderView)
        and not each.objectName().startswith("qt_")
        and not isinstance(each.parent(), parts_of_others)
    ]
    assert len(controls) > 3
    for control in controls:
        assert control.accessibleName(), control
        assert control.toolTip(), control.accessibleName()
        assert control.focusPolicy() & Qt.FocusPolicy.TabFocus, control.accessibleName()


@pytest.mark.parametrize("name", [None, "cooling-plant", "bridge", "obsolescence-savings"])
def test_every_control_has_a_name_a_tooltip_and_a_place_in_the_tab_order(user, name):
    if name:
        user.open(name)
        user.solve()
        user.space.centre.choose("both")
    for page in range(3):
        user.space.side.setCurrentIndex(page)
        assert_every_control_is_described(user.window)


def test_so_does_every_control_of_a_form(user):
    user.open("bridge")
    user.click_cell(1, 2)
    solve_commands = user.window.solve_commands
    for entry in (
        solve_commands.settings,
        solve_commands.analyses["sweep"],
        user.space.side.limits.formula,
        user.space.centre.rows.form,
    ):
        user.in_dialog(entry.trigger, assert_every_control_is_described)


def tab_stops(start, count):
    start.setFocus()
    names = []
    for _ in range(count):
        start.window().focusNextPrevChild(True)
        names.append(start.window().focusWidget().accessibleName())
    return names


def test_tab_goes_in_reading_order_also_through_controls_that_came_later(user):
    user.open("no-design-fits")
    user.solve()
    stops = tab_stops(user.window.solver, 45)
    remedy = next(name for name in stops if name.startswith("Set the"))
    wanted = ["Settings", "Report", "Title", "Resources and limits", "Components", remedy, "Results"]
    assert sorted(wanted, key=stops.index) == wanted

    def in_the_import(dialog):
        assert_every_control_is_described(dialog)
        assert tab_stops(dialog.blanks, 2) == ["Part becomes", "Reliability becomes"]

    user.in_dialog(lambda: user.window.importing.from_text("Part\tReliability\tCost\nA\t0.9\t1\n"), in_the_import)


def test_a_button_s_name_follows_the_kind_of_study(user):
    user.open("obsolescence-savings")
    assert "Add Component" in [each.accessibleName() for each in user.space.findChildren(QAbstractButton)]


def test_the_window_fits_a_small_screen(user):
    user.open("cooling-plant")
    user.solve()
    assert user.window.minimumSizeHint().width() <= 960
    assert user.window.minimumSizeHint().height() <= 540


def test_figures_follow_the_locale_in_the_table_and_in_the_answer(user):
    QLocale.setDefault(QLocale("de_DE"))
    window = MainWindow()
    window.files.open_example("cooling-plant")
    answer = core.solve(window.document.project)
    cells = [window.workspace.table.model().index(3, column).data() for column in (2, 3)]
    assert cells == ["0,93", "21.000"]
    assert [cell.text for _, cell in key_figures(window.document.project, answer).pairs][:2] == [
        "207.250 EUR",
        "0,98379  (fails 1 in 62 missions)",
    ]
    window.close()
    window.deleteLater()


def test_the_manual_opens_with_every_page_and_finds_words(user):
    user.press("F1")
    manual = user.window.findChild(Manual)
    assert set(manual.paths) == set(resources.manual_folder().glob("*.md"))
    assert "five minutes" in manual.page.toPlainText()
    manual.search.setText("Birnbaum")
    manual.search.returnPressed.emit()
    assert manual.page.textCursor().selectedText() == "Birnbaum"
    assert manual.contents.currentItem().text() == "Studies"
    manual.page.setSource(QUrl("file-format.md#results"))
    assert manual.contents.currentItem().text() == "The project file"
    assert manual.page.verticalScrollBar().value() > 500
    manual.close()


@pytest.mark.parametrize("name", ["bridge", "obsolescence-savings"])
@pytest.mark.parametrize("mode", ["table", "diagram"])
def test_each_entry_of_a_menu_has_a_letter_of_its_own(user, name, mode):
    user.open(name)
    user.space.centre.choose(mode)
    for menu in (each.menu() for each in user.window.menuBar().actions()):
        letters = [each.text().partition("&")[2][:1].lower() for each in menu.actions() if each.text()]
        assert all(letters), menu.title()
        assert len(set(letters)) == len(letters), menu.title()
