import csv
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QMessageBox
from support.building import block, example, project

import core
from core.report.content.assembly import build_report
from core.report.drawing import Label
from core.report.formats.paging import paginate
from gui.document.recovery import Recovery, data_folder
from gui.widgets.painting import measured_width
from gui.window.mishaps import Mishaps
from main import main

Button = QMessageBox.StandardButton
LIST = "Stage;Component;Failure rate;Price;Rack units\nFan;F-1;25;1.200,50 €;2\n"


def answer_the_preview(user):
    def work(dialog):
        assert "unit" in dialog.verdict.text()
        assert dialog.imported is None
        user.choose(dialog.map.units[2], "fpmh")
        user.choose(dialog.map.roles[4], "resource:rack units")
        dialog.mission.setText("1000")
        dialog.accept()

    return work


def test_a_dropped_list_makes_a_project(user, tmp_path):
    (tmp_path / "fans.csv").write_text(LIST, encoding="cp1252")
    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(tmp_path / "fans.csv")])
    drop = QDropEvent(
        QPointF(), Qt.DropAction.CopyAction, mime, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    )
    user.window.dropEvent(drop)
    user.in_dialog(lambda: user.qtbot.waitUntil(lambda: user.document.is_open), answer_the_preview(user))
    assert user.solve().design[0].unit_use == {"cost": 1200.5, "rack units": 2}
    assert user.document.is_modified


def test_a_pasted_list_joins_the_open_project_and_can_be_undone(user):
    user.open("pump-station")
    user.in_dialog(lambda: user.paste(LIST.replace(";", "\t")), answer_the_preview(user))
    assert user.column(0)[-2] == "Fan"
    user.press("Ctrl+Z")
    assert user.document.project == example("pump-station")


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "csv"])
def test_reports_keep_names_as_text_and_numbers_as_numbers(qapp, tmp_path, suffix):
    core.save(project(block("=1+2", 0.9, 2.5), limit=5), tmp_path / "study.json")
    path = tmp_path / f"report.{suffix}"
    assert main(["report", str(tmp_path / "study.json"), "-o", str(path), "--paper", "letter", "--study", "front"]) == 0
    if suffix == "pdf":
        assert re.search(rb"MediaBox \[0 0 612[.0]* 792", path.read_bytes())
        assert b"/Subtype /Image" not in path.read_bytes()
    elif suffix == "csv":
        (row,) = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())
        assert (row["Block"], row["Count"], row["Cost, total"]) == ("'=1+2", "2", "5")
    else:
        book = openpyxl.load_workbook(path)
        assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
        assert [cell.value for cell in book["Bill of materials"][2]] == ["=1+2", "=1+2 unit", 2, 5, 0.9, 0.99]


def test_long_and_wide_tables_stay_on_their_pages(qapp):
    names = [f"resource number {n}" for n in range(14)]
    blocks = [
        block(f"Block {n} " + "with a long name " * (n % 4), data=dict.fromkeys(names, 1234.5), max=1)
        for n in range(90)
    ]
    subject = project(*blocks, resources=[{"name": name} for name in names])
    pages = paginate(build_report(subject, core.solve(subject)), 794, 1123, measured_width)
    for number, page in enumerate(pages, start=1):
        labels = [shape for shape in page.shapes if isinstance(shape, Label)]
        texts = [label.text for label in labels]
        assert f"Page {number} of {len(pages)}" in texts
        assert "Block" in texts or "1,234.50" not in texts
        for label in labels:
            assert label.x + (label.anchor == "start") * measured_width(label.text, label.size, label.bold) <= 740
            assert label.y <= 1095


def test_a_file_changed_by_someone_else_is_asked_about(user, tmp_path):
    core.save(example("bridge"), tmp_path / "shared.json")
    user.window.files.open(tmp_path / "shared.json")
    core.save(example("fyffe-170"), tmp_path / "shared.json")
    user.reply = Button.Cancel
    user.type("Mine\n")
    user.press("Ctrl+S")
    assert "someone else" in user.questions[0]
    assert core.load(tmp_path / "shared.json") == example("fyffe-170")
    user.reply = Button.Yes
    user.press("Ctrl+S", "Ctrl+S")
    assert (len(user.questions), user.document.is_modified) == (2, False)


VICTIM = """
import os, signal, sys
from PySide6.QtCore import QTimer
from gui.application import make_application
from gui.window.main_window import MainWindow

application = make_application()
application.setOrganizationName("Ninefold tests")
from PySide6.QtCore import QStandardPaths
QStandardPaths.writableLocation = lambda _: sys.argv[1]
window = MainWindow()
window.files.open(sys.argv[2]) if sys.argv[2] else window.files.open_example("bridge")
sheet = window.workspace.table.sheet
sheet.setData(sheet.index(1, 0), "Unsaved")
sheet.setData(sheet.index(2, 2), "not accepted" if not sys.argv[2] else "0.5")

def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)

def once_autosaved():
    if window.recovery.path.exists():
        os.fsync = die
        window.files.save() if sys.argv[2] else die()

timer = QTimer(interval=20, timeout=once_autosaved)
timer.start()
application.exec()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="uses a signal and the XDG folders")
@pytest.mark.parametrize("during_a_save", [False, True])
def test_work_survives_a_kill(user, qapp, tmp_path, during_a_save):
    path = tmp_path / "study.json"
    core.save(example("bridge"), path)
    command = [sys.executable, "-c", VICTIM, str(tmp_path / "data"), str(path) * during_a_save]
    victim = subprocess.run(
        command, cwd=Path(core.__file__).parents[1], env=os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}, timeout=60
    )
    assert victim.returncode == -signal.SIGKILL
    assert core.load(path) == example("bridge")
    user.reply = Button.Yes
    assert user.window.recovery.offer()
    assert (user.cell(1, 0), user.cell(2, 2)) == ("Unsaved", "0.5" if during_a_save else "not accepted")
    assert (user.document.path, user.document.is_modified) == (path if during_a_save else None, True)


def test_another_window_leaves_a_living_ones_autosave_alone(user):
    user.open("bridge")
    user.type("Mine\n")
    user.qtbot.waitUntil(user.window.recovery.path.exists)
    assert not Recovery(user.window.files).offer()
    assert user.questions == []
    user.reply = Button.Discard
    user.window.close()
    assert not user.window.recovery.path.exists()


def test_an_unexpected_error_is_logged_and_the_project_still_saves(user, tmp_path):
    user.open("bridge")
    Mishaps(user.window.recovery)(KeyError, KeyError("lost"), None)
    assert "you can still save it" in user.questions[0]
    assert "KeyError: 'lost'" in (data_folder() / "errors.log").read_text()
    user.next_file = tmp_path / "saved.json"
    user.press("Ctrl+S")
    assert core.load(user.next_file) == example("bridge")
