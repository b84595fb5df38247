"""Takes the manual's pictures again. Run it with the project's Python; it needs no display."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QLocale, QTimer
from PySide6.QtWidgets import QWidget

import resources
from core.analysis.registry import ANALYSES
from core.files.parts_lists import import_parts, likeness
from core.files.sheets import read_sheets
from gui.application import make_application
from gui.dialogs.import_preview import ImportDialog
from gui.window.main_window import MainWindow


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
    QLocale.setDefault(QLocale("en_GB"))
    application = make_application()
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    centre, canvas = window.workspace.centre, window.workspace.diagram.canvas
    for example, mode in (("cooling-plant", "table"), ("data-centre", "diagram"), ("bridge", "diagram")):
        window.files.open_example(example)
        centre.choose(mode)
        canvas.refresh()
        canvas.pick([], canvas.route_between(("system",), "Link A", "Link E"))
        shoot(window, example)
    window.document.start(
        import_parts(resources.SAMPLE_LIST, study="availability", limits={"cost": 40_000}).project.to_dict()
    )
    canvas.selection.choose([("system", "blocks", 1)])
    shoot(window, "pump-house")
    window.analysing.start(ANALYSES["front"], {})
    shoot(window, "trade-off")
    dialog = ImportDialog(
        window, lambda _: read_sheets(resources.SAMPLE_LIST, likeness), None, window.document.notation
    )
    dialog.resize(1060, 600)
    dialog.show()
    shoot(dialog, "import")
    window.close()
