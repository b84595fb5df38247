"""Starting Qt."""

import signal
import sys

from PySide6.QtCore import QSettings
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from core.version import VERSION
from gui import theme
from gui.main_window import MainWindow


def run_window(path: str | None) -> int:
    # The window must get the interpreter back quickly while a search keeps it busy.
    sys.setswitchinterval(0.0005)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(["ninefold"])
    application.setOrganizationName("Ninefold")
    application.setApplicationName("Ninefold")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("ninefold")
    application.setWindowIcon(QIcon(str(resources.icon_path("ninefold"))))
    theme.apply(str(QSettings().value("theme", "system")))
    window = MainWindow()
    window.show()
    if path:
        window.files.open(path)
    return application.exec()
