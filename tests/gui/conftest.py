import gc
import threading

import pytest
from PySide6.QtCore import QLocale, QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox
from support.driving import Driver
from support.sketching import Sketcher

from core.model import figures
from gui.widgets.painting import ensure_fonts
from gui.window.main_window import MainWindow


@pytest.fixture
def user(qtbot, qapp, tmp_path, monkeypatch):
    """A window with its own settings. File dialogs and questions are answered from the driver."""
    QLocale.setDefault(QLocale("en_US"))
    qapp.setOrganizationName("Ninefold tests")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    # Windows ignores the environment's say in this, and would hand the tests the user's own autosaves.
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda _: str(tmp_path / "data"))
    QSettings().setValue("solve_as_you_type", False)
    QSettings().setValue("layout/centre", "table")
    ensure_fonts()
    threads = set(threading.enumerate())
    window = MainWindow()
    driver = Driver(qtbot, window)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: driver.answer_question(box.text()))
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(driver.next_file), ""))
    window.resize(1366, 740)
    with qtbot.waitActive(window):
        window.show()
    yield driver
    driver.reply = QMessageBox.StandardButton.Discard
    assert window.close()
    assert gc.isenabled()
    assert {thread for thread in threading.enumerate() if not isinstance(thread, threading._DummyThread)} <= threads
    window.deleteLater()
    figures.write_in(figures.ENGLISH)


@pytest.fixture
def hand(user):
    """On the diagram, with no table in sight."""
    user.space.centre.choose("diagram")
    return Sketcher(user)
