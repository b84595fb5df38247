import json
import subprocess
import sys
from pathlib import Path

import highspy
import pytest
from support.building import example

import core
from resources import example_path

# Time runs out while HiGHS is at a step that never asks whether to stop.
DEAF_HIGHS = """
import sys, threading, highspy, main
from core.solvers.search import Search, SearchStoppedError

running = threading.Event()

def checkpoint(search):
    if running.is_set():
        raise SearchStoppedError("time_limit")

def run(highs):
    running.set()
    threading.Event().wait()

Search.checkpoint, highspy.Highs.run = checkpoint, run
"""
CLOSING_THE_WINDOW = """
import atexit, core, gui.application
from PySide6.QtCore import QTimer

class Window(gui.application.MainWindow):
    def show(self):
        super().show()
        # Python takes Qt's threads for daemons.
        job = threading.Thread(target=lambda: print(core.solve(core.load(PROJECT), "milp").stopped), daemon=True)
        job.start()
        job.join()
        QTimer.singleShot(0, self.close)

gui.application.MainWindow = Window
atexit.register(print, "the interpreter shuts down under a running HiGHS")
"""
CTRL_C_AS_NUMPY_LOADS = """
import runpy, signal, sys

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, about: event == "import" and about[0] == "numpy" and signal.raise_signal(signal.SIGINT))
"""


def program(code, *arguments):
    return python(f"{code}\nsys.exit(main.main())", *arguments)


def python(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, cwd=Path(__file__).parent.parent, capture_output=True, text=True, timeout=30)


def test_a_command_does_not_wait_for_highs():
    run = program(DEAF_HIGHS, "solve", example_path("fyffe-170"), "--solver", "milp", "--json")
    result = json.loads(run.stdout)
    assert (run.returncode, run.stderr, result["status"], result["stopped"]) == (0, "", "feasible", "time_limit")


def test_the_window_does_not_wait_for_highs(tmp_path, monkeypatch):
    for folder in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(folder, str(tmp_path))
    run = program(f"PROJECT = {str(example_path('fyffe-170'))!r}{DEAF_HIGHS}{CLOSING_THE_WINDOW}")
    assert (run.returncode, run.stdout) == (0, "time_limit\n")


def test_highs_is_told_the_time_limit(monkeypatch):
    run, limits = highspy.Highs.run, []
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: (limits.append(highs.getOptions().time_limit), run(highs)))
    core.solve(example("fyffe-170"), "milp", time_limit=1000)
    assert 0 < max(limits) < 1001


@pytest.mark.parametrize("arguments", [["solve", example_path("bridge")], []], ids=["command", "window"])
@pytest.mark.parametrize(
    "start", ["run_module('ninefold', run_name='__main__')", "run_path('main.py', None, '__main__')"]
)
def test_ctrl_c_while_the_libraries_load(start, arguments):
    run = python(f"{CTRL_C_AS_NUMPY_LOADS}\nrunpy.{start}", *arguments)
    assert (run.returncode, run.stdout, run.stderr.strip()) == (130, "", "ninefold: interrupted")
