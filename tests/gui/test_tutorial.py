"""The manual's tutorial, step by step."""

from PySide6.QtWidgets import QPushButton

import core
from core.analysis.registry import ANALYSES


def test_the_tutorial(user, hand, tmp_path):
    examples = user.window.start_page.examples

    def confirm(dialog):
        user.choose(dialog.groups, "alternatives")
        dialog.accept()

    user.in_dialog(lambda: examples.itemClicked.emit(examples.item(0)), confirm)
    assert user.document.project.is_repaired
    assert hand.shape() == "Strainer, Pump, Drive, Controller"
    hand.type_limits("\t\t10k\n")
    assert user.solve().status == "infeasible"
    assert any(each.text().startswith("Set the cost") for each in user.space.result.findChildren(QPushButton))
    hand.type_limits("\t\t40k\n")
    assert user.solve().status == "optimal"
    assert user.space.tabs.currentWidget() is not user.space.tabs.convergence

    hand.select("Pump")
    hand.press_tool(hand.pane.answers.fewer)
    user.wait()
    assert "Against the optimum: downtime ×" in user.words_in(user.space.result)
    hand.add("after", "Controller", "Valve\tV-1\t90k\t4\t\t500\n")
    best = user.solve()

    user.window.analysing.start(ANALYSES["front"], {})
    user.wait()
    _, chart, table, _ = user.window.project_pages.analyses[0].finding.section.elements
    assert chart.series[1].x == [best.resources["cost"].used]
    assert table.rows[1][-1].text == "+1 Valve"
    assert table.rows[-1][-1].text.startswith("Present design")

    user.window.project_pages.setCurrentIndex(0)
    hand.fill(hand.side.title_block.fields["report", "number"], "RAM-7\tB\n")
    user.next_file = tmp_path / "report.html"
    user.press("Ctrl+R")
    user.wait()
    assert "RAM-7 · Rev. B" in user.next_file.read_text(encoding="utf-8")
    user.next_file = tmp_path / "plant"
    user.press("Ctrl+S")
    assert core.load(tmp_path / "plant.ninefold").report.revision == "B"
