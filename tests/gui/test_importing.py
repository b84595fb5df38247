from PySide6.QtCore import QLocale
from support.workbooks import Table, as_xlsx

from core.model import figures
from core.model.notation import Notation
from gui.widgets.table_view import as_copied

BILL = [
    ["Subsystem", "Part", "Failure rate", "Cost"],
    ["Power", "Rectifier", 11, 400],
    ["Power", "Battery", 25, 600],
    ["Power", "Old battery", 50, 300],
]


def names(blocks):
    return [(block.name, names(block.blocks)) if block.blocks else block.name for block in blocks]


def test_the_preview_asks_what_is_open_and_remembers_the_columns(user, tmp_path):
    user.next_file = tmp_path / "bill.xlsx"
    user.next_file.write_bytes(as_xlsx(Table(BILL, hidden_rows={3})))

    def answer(dialog):
        user.choose(dialog.map.units[2], "fpmh")
        dialog.mission.setText("8760")
        assert "Rectifier or Battery or Old battery" in dialog.verdict.text()
        for choice, word in ((dialog.groups, "required"), (dialog.hidden, "skip")):
            dialog.accept()
            assert dialog.isVisible()
            user.choose(choice, word)
        assert {box.name for box in dialog.diagram.canvas.boxes} >= {"Rectifier", "Battery"}
        assert "40,000 to 90,909 hours" in dialog.verdict.text()
        dialog.accept()

    user.in_dialog(user.window.importing.from_file, answer)
    assert names(user.window.document.project.system.blocks) == [("Power", ["Rectifier", "Battery"])]

    def again(dialog):
        assert dialog.map.units[2].currentData() == "fpmh"
        assert "as they were the last time" in dialog.notices.text()
        dialog.reject()

    user.in_dialog(user.window.importing.from_file, again)


def test_a_life_far_shorter_than_the_mission_is_queried_once(user):
    def answer(dialog):
        dialog.mission.setText("8760")
        dialog.accept()
        assert dialog.isVisible()
        assert "Is its unit right?" in dialog.verdict.text()
        dialog.accept()

    user.in_dialog(lambda: user.window.importing.from_text("Part\tMTBF\nFan\t10\n"), answer)
    assert names(user.window.document.project.system.blocks) == ["Fan"]


def test_the_preview_asks_about_a_column_and_shows_where_each_unit_is_from(user):
    text = "Part\tMTBF\tMTBF unit\tMTTR\tPrice (EUR)\tPack size\nFuse\t50\tyears\t1\t180\t100\n"

    def answer(dialog):
        assert "how many units each price is for" in dialog.verdict.text()
        assert dialog.imported is None
        user.choose(dialog.map.roles[5], "pack")
        assert [source.text() for source in dialog.map.sources] == ["", "column C", "", "assumed", "header", ""]
        assert [unit.currentText() for unit in dialog.map.units[1:5]] == ["years", 'Unit of "MTBF"', "hours", "EUR"]
        user.choose(dialog.study, "redundancy")
        dialog.mission.setText("7 years")
        dialog.accept()

    user.in_dialog(lambda: user.window.importing.from_text(text), answer)
    project = user.window.document.project
    assert (project.mission_hours, project.system.blocks[0].parts[0].data) == (7 * 8760, {"cost": 1.8})


def test_a_number_copied_in_any_locale_reads_back():
    for locale in QLocale.matchingLocales(
        QLocale.Language.AnyLanguage, QLocale.Script.AnyScript, QLocale.Country.AnyCountry
    ):
        notation = Notation("," if locale.decimalPoint() == "," else ".")
        for number in (150_000.0, 1.5e-6, -1234.5, 1.234, 1234.0, 12_345_678.25, 2e20):
            assert notation.parse(as_copied(number, locale)) == number, locale.name()
    assert Notation().parse(figures.reliability(1, 3.2e-12)) == 1 - 3.2e-12
