"""Parts lists into the window: by the menu, a drop or a paste."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject

from core.files.parts_lists import likeness
from core.files.parts_lists.units import same_unit
from core.files.sheets import read_sheets
from core.files.sheets.delimited import text_sheet
from core.files.sheets.sheet import Sheet
from core.model.faults import InputError
from core.model.places import put
from core.model.project import MAXIMISING, Project
from core.model.studies import STUDIES
from gui.dialogs.import_preview import ImportDialog
from gui.document.draft import Draft, accepted_part, copied, find, new_draft
from gui.document.files import Files
from gui.widgets.controls import finish_typing
from gui.widgets.prompts import accepted, choose_to_open, telling_faults

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


class Importing(QObject):
    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self.files, self.document = files, files.document

    def open_any(self, path: str | Path) -> None:
        (self.from_file if Path(path).suffix.lower() in TABLES else self.files.open)(Path(path))

    def from_file(self, path: Path | None = None) -> None:
        filters = f"Parts lists ({' '.join(f'*{suffix}' for suffix in TABLES)});;All files (*)"
        if chosen := path or choose_to_open(self.files.window, "Import a Parts List", filters):
            self._preview(lambda encoding: read_sheets(chosen, likeness, encoding), chosen.stem)

    def from_text(self, text: str) -> None:
        self._preview(lambda _: [text_sheet(text, likeness)], "")

    def _preview(self, read: Callable[[str | None], list[Sheet]], title: str) -> None:
        finish_typing()
        document = self.document
        current = document.project if document.is_open else None
        dialog = ImportDialog(self.files.window, read, current, document.notation)
        if not accepted(dialog) or dialog.imported is None:
            return
        project = dialog.imported.project
        with telling_faults(self.files.window, "The list cannot be added"):
            if dialog.adds_to_current:
                merged = _merged(copied(document.draft), project.to_dict())
                Project.from_dict(accepted_part(merged))
            elif self.files.may_leave():
                document.start(new_draft(project.study))
                merged = document.draft | project.to_dict() | {"title": title}
                merged["goal"] = document.draft["goal"] | merged["goal"]
            else:
                return
            with document.edit("Import") as editor:
                editor.draft = merged
            document.imported.emit()


def _merged(draft: Draft, imported: Draft) -> Draft:
    for resource in imported["resources"]:
        own = next((each for each in draft.setdefault("resources", []) if each.get("name") == resource["name"]), None)
        if own is None:
            draft["resources"].append(resource)
        elif (unit := resource.get("unit")) and not same_unit(own.setdefault("unit", unit) or unit, unit):
            raise InputError(f'it has "{own["name"]}" in {unit}, the project in {own["unit"]}: nothing is converted')
    if imported["study"] != draft.get("study", "redundancy"):
        draft["study"] = imported["study"]
        if draft.setdefault("goal", {}).get("objective") in MAXIMISING:
            draft["goal"]["objective"] = imported["goal"]["objective"]
    if "mission_hours" in imported:
        draft["mission_hours"] = imported["mission_hours"]
    top, system, new = STUDIES[imported["study"]].top, draft.get("system", {}), imported.get("system", {})
    if new.get("arrangement", "series") == "series" and not new.get("parts"):
        put(draft, top, [*(find(draft, top) or ()), *(find(imported, top) or ())])
    elif system.get("blocks") or system.get("parts"):
        system.setdefault("blocks", []).append(new)
    else:
        draft["system"] = new
    return draft
