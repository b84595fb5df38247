"""How quickly the window answers. It runs on the display if there is one.

python benchmarks/window.py
"""

import os
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

from repaired import plant_data
from series import series_data, series_project

if not os.environ.get("DISPLAY"):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QEventLoop, QTimer

import core
import resources
from gui.application import make_application
from gui.window.main_window import MainWindow


def until(condition):
    """The seconds that it took, and the longest that the window did not answer."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [time.perf_counter()]
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), condition() and loop.quit()))
    timer.start()
    loop.exec()
    return ticks[-1] - ticks[0], max(later - earlier for earlier, later in pairwise(ticks))


def seconds(work):
    started = time.perf_counter()
    work()
    application.processEvents()
    return time.perf_counter() - started


def edit(value, column=2):
    return seconds(lambda: table.sheet.setData(table.sheet.index(1, column), str(value)))


def plant_of_groups():
    """500 blocks: 25 pairs of trains, each of 10 blocks."""
    data = series_project(*series_data(500, 2))
    blocks = data["system"]["blocks"]
    trains = [{"name": f"Train {n}", "blocks": blocks[10 * n : 10 * n + 10]} for n in range(50)]
    pairs = [{"name": f"Stage {n}", "arrangement": "parallel", "blocks": trains[2 * n : 2 * n + 2]} for n in range(25)]
    return data | {"system": {"name": "Plant", "blocks": pairs}}


def time_diagram(name, data, mode):
    """Each edit is timed until its last paint."""

    def drawn(work):
        return seconds(lambda: (work(), application.processEvents(), application.processEvents()))

    pane = window.workspace.diagram
    canvas, edits, down = pane.canvas, pane.edits, pane.canvas.verticalScrollBar()
    window.document.start(data)
    window.workspace.centre.choose(mode)
    application.processEvents()
    times = []
    for number in range(30, 500, 80):
        canvas.pick([canvas.spots.blocks[number].place])
        application.processEvents()
        for command in (edits.parallel, edits.delete, window.file_commands.undo, window.file_commands.undo):
            times.append(drawn(command.trigger))
    pans = [drawn(lambda step=step: down.setValue(40 * step)) for step in range(40)]
    pans += [drawn(lambda step=step: down.setValue(down.pageStep() * step)) for step in range(8)]
    zooms = [drawn(lambda factor=factor: canvas.zoom(factor)) for factor in [0.8] * 8 + [1.25] * 8]
    print(
        f"{name}, in {mode}: an edit takes {1000 * median(times):.0f} ms (at most {1000 * max(times):.0f}), "
        f"a pan {1000 * median(pans):.0f} ms ({1000 * max(pans):.0f}), "
        f"a zoom {1000 * median(zooms):.0f} ms ({1000 * max(zooms):.0f})"
    )


if __name__ == "__main__":
    folder = Path(tempfile.mkdtemp())
    os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_DATA_HOME"] = str(folder)
    application = make_application()
    window = MainWindow()
    window.show()
    window.resize(1366, 740)
    window.load_libraries()
    until(lambda: not window.loader.busy)
    table, solving = window.workspace.table, window.solving

    solving.as_you_type = False
    for mode in ("diagram", "both"):
        time_diagram("500 blocks in series", series_project(*series_data(500, 2)), mode)
        time_diagram("500 blocks in 75 groups", plant_of_groups(), mode)
    solving.as_you_type = True
    window.workspace.centre.choose("table")

    window.document.start(series_project(*series_data(50, 2)))
    waits = [edit(0.8 + step / 100) + until(lambda: solving.is_current)[0] for step in range(8)]
    print(f"50 blocks, from an edit to its proven answer: first {waits[0]:.2f} s, then at most {max(waits[1:]):.2f} s")

    window.document.start(plant_data(50))
    waits = [edit(f"{5 + step} h", 3) + until(lambda: solving.is_current)[0] for step in range(8)]
    assert solving.answer.result.status == "optimal"
    print(f"50 repaired blocks, the same: first {waits[0]:.2f} s, then at most {max(waits[1:]):.2f} s")

    for name, solver, data in (
        ("ownership-15", "exhaustive", core.load(resources.example_path("ownership-15")).to_dict()),
        ("fyffe-170", "ga", core.load(resources.example_path("fyffe-170")).to_dict()),
        ("1,000 blocks, 5 limits", "auto", series_project(*series_data(1000, 5))),
        ("500 blocks, 5 limits", "milp", series_project(*series_data(500, 5))),
    ):
        window.document.start(data | {"solver": {"name": solver}})
        application.processEvents()
        solving.solve()
        deadline = time.perf_counter() + 3
        stall = until(lambda deadline=deadline: time.perf_counter() > deadline)[1]
        solving.worker.stop()
        stop, last_stall = until(lambda: not solving.worker.busy)
        print(
            f"{name} by {solver}: longest stall {max(stall, last_stall) * 1000:.0f} "
            f"ms; Stop to result {stop * 1000:.0f} ms"
        )

    core.save(core.Project.from_dict(series_project(*series_data(1667, 2))), folder / "large.json")
    print(f"5,001 parts: opens in {seconds(lambda: window.files.open(folder / 'large.json')):.2f} s")
    until(lambda: solving.is_current)
    application.processEvents()
    scrolls = [seconds(lambda row=row: table.verticalScrollBar().setValue(row)) for row in range(0, 5000, 250)]
    edits, stalls = zip(
        *((edit(0.8 + step / 100), until(lambda: solving.is_current)[1]) for step in range(4)), strict=True
    )
    print(
        f"  a scroll takes at most {max(scrolls) * 1000:.0f} ms, an edit {max(edits) * 1000:.0f} "
        f"ms, a stall in solving {max(stalls) * 1000:.0f} ms"
    )
    window.document.history.setClean()
    window.close()
