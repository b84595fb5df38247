"""Takes the manual's pictures again. Run it with the project's Python; it needs no display."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

import resources
from core.files.parts_lists import likeness
from core.files.sheets.delimited import text_sheet
from core.report.content.studies import STUDIES
from gui.application import make_application
from gui.dialogs.import_preview import ImportDialog
from gui.window.main_window import MainWindow

_LIST = (
    "Subsystem;Component;Failure rate (FPMH);Unit cost;Mass [kg];Supplier;Max\n"
    "Pump;P-100;25,0;1.200,00 €;35,5;North;4\n"
    "Pump;P-200;12,5;1.900,00 €;42,0;North;4\nValve;V-1;4,0;300,50 €;4,2;South;4\n"
)


def shoot(widget: QWidget, name: str) -> None:
    quiet_turns = 0
    while quiet_turns < 3:  # the layout needs a turn or two after the last result
        loop = QEventLoop()
        QTimer.singleShot(150, loop.quit)
        loop.exec()
        quiet_turns = 0 if any(worker.busy for worker in window.workers) else quiet_turns + 1
    widget.grab().save(str(resources.manual_folder() / "images" / f"{name}.png"))


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_DATA_HOME"] = str(Path(tempfile.mkdtemp()))
    application = make_application()
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    for example, tab in (("pump-station", 0), ("cooling-plant", 1), ("data-centre", 1)):
        window.files.open_example(example)
        window.workspace.tabs.setCurrentIndex(tab)
        window.solving.solve()
        shoot(window, example)
    window.files.open_example("pump-station")
    window.studying.start(STUDIES["front"], {})
    shoot(window, "trade-off")
    dialog = ImportDialog(window, lambda _: [text_sheet(_LIST, likeness)], None, window.document.notation)
    dialog.resize(980, 520)
    dialog.show()
    shoot(dialog, "import")
    window.close()
