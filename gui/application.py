"""Starting Qt."""

import gc
import signal
import sys

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from core.version import VERSION
from gui.widgets import theme
from gui.widgets.painting import ensure_fonts
from gui.window.main_window import MainWindow
from gui.window.mishaps import Mishaps


def make_application() -> QApplication:
    # The window must get the interpreter back quickly while a search keeps it busy.
    sys.setswitchinterval(0.0005)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(["ninefold"])
    application.setOrganizationName("Ninefold")
    application.setApplicationName("Ninefold")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("ninefold")
    application.setWindowIcon(QIcon(str(resources.icon_path("ninefold"))))
    ensure_fonts()
    theme.apply(str(QSettings().value("theme", "system")))
    gc.freeze()  # the libraries' objects live for good, and walking them would stall each full collection
    gc.set_threshold(5000, 20, 100)
    return application


def run_window(path: str | None) -> int:
    application = make_application()
    window = MainWindow()
    window.show()
    sys.excepthook = Mishaps(window.recovery)
    window.recovery.offer()
    if path:
        window.importing.open_any(path)
    QTimer.singleShot(150, window.load_libraries)
    return application.exec()
