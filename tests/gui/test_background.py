import threading

import pytest
from PySide6.QtWidgets import QMessageBox
from support.building import counts

from core.problem import compiler
from core.report.content import assembly
from gui.dialogs.solver_settings import SolverSettingsDialog


@pytest.fixture
def threads(monkeypatch):
    """Those on which a project is compiled or a report is put together."""
    seen = []

    def watch(module, name):
        plain = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: seen.append(threading.current_thread()) or plain(*given))

    watch(compiler, "find_faults")
    watch(assembly, "inputs_section")
    return seen


def open_the_solver_list(user):
    user.window.solver.showPopup()
    user.wait()
    assert "does not fit" in user.window.solver.itemText(user.window.solver.findData("lagrange"))
    user.window.solver.hidePopup()


def change_a_count(user):
    line = user.result.design[0]
    user.window.solving.vary(line.block, line.part, "count", line.count + 1)


@pytest.mark.parametrize(
    "act",
    [
        open_the_solver_list,
        change_a_count,
        lambda user: user.choose(user.window.solver, "ga") or user.window.solver.edit_settings(),
        lambda user: user.window.exporting.every_design(),
        lambda user: user.window.file_commands.report.trigger(),
    ],
)
def test_nothing_is_compiled_on_the_window_s_thread(user, threads, tmp_path, monkeypatch, act):
    monkeypatch.setattr(SolverSettingsDialog, "exec", lambda _: 0)
    user.open("fuzzy-modular")
    user.solve()
    threads.clear()
    user.next_file = tmp_path / "out.csv"
    act(user)
    user.wait()
    assert threads
    assert threading.main_thread() not in threads


def test_two_quick_changes_of_count_both_hold(user):
    user.open("ownership-5")
    for line in user.solve().design[:2]:
        user.window.solving.vary(line.block, line.part, "count", 2)
    user.wait()
    assert counts(user.result) == (2, 2, 7, 4, 4)


def test_a_report_outlasts_the_window(user, tmp_path):
    user.open("bridge")
    user.solve()
    user.next_file = tmp_path / "last.html"
    user.window.file_commands.report.trigger()
    assert user.window.close()
    assert user.next_file.exists()


@pytest.mark.parametrize(("name", "cause"), [("parts.xls", "does not write"), ("project.csv", "holds a project")])
def test_the_window_checks_its_outputs(user, tmp_path, name, cause):
    (tmp_path / "project.csv").write_text(text := '{"format": "ninefold"}')
    user.open("bridge")
    user.next_file, user.reply = tmp_path / name, QMessageBox.StandardButton.Yes
    user.window.exporting.parts()
    assert cause in "".join(user.questions)
    assert (tmp_path / "project.csv").read_text() == text
    assert not list(tmp_path.glob("parts*"))
