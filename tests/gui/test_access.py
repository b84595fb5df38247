import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QLineEdit

import resources
from gui.manual import Manual


@pytest.mark.parametrize("name", [None, "cooling-plant", "bridge", "obsolescence-savings"])
def test_every_control_has_a_name_a_tooltip_and_a_place_in_the_tab_order(user, name):
    if name:
        user.open(name)
        user.solve()
    kinds = (QAbstractButton, QComboBox, QLineEdit, QAbstractItemView)
    controls = [
        each for kind in kinds for each in user.window.findChildren(kind) if each.isVisible() and each.isEnabled()
    ]
    controls = [
        each for each in controls if not isinstance(each, QHeaderView) and not each.objectName().startswith("qt_")
    ]
    assert len(controls) > 4
    for control in controls:
        assert control.accessibleName(), control
        assert control.toolTip(), control.accessibleName()
        assert control.focusPolicy() & Qt.FocusPolicy.TabFocus, control.accessibleName()


def test_the_window_fits_a_small_screen(user):
    user.open("cooling-plant")
    user.solve()
    assert user.window.minimumSizeHint().width() <= 960
    assert user.window.minimumSizeHint().height() <= 540


def test_the_manual_opens_with_every_page_and_finds_words(user):
    user.press("F1")
    manual = user.window.findChild(Manual)
    assert set(manual.paths) == set(resources.manual_folder().glob("*.md"))
    assert "five minutes" in manual.page.toPlainText()
    manual.search.setText("Birnbaum")
    manual.search.returnPressed.emit()
    assert manual.page.textCursor().selectedText() == "Birnbaum"
    assert manual.contents.currentItem().text() == "Studies"
    manual.close()


@pytest.mark.parametrize("name", ["bridge", "obsolescence-savings"])
def test_each_entry_of_a_menu_has_a_letter_of_its_own(user, name):
    user.open(name)
    for menu in (each.menu() for each in user.window.menuBar().actions()):
        letters = [each.text().partition("&")[2][:1].lower() for each in menu.actions() if each.text()]
        assert all(letters), menu.title()
        assert len(set(letters)) == len(letters), menu.title()
