from support.workbooks import Table, as_xlsx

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
