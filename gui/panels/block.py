"""The selected block's settings."""

from PySide6.QtWidgets import QWidget

from core.model.faults import Place
from core.model.fields import BLOCK, Field, fields_on
from gui.document.document import Document
from gui.document.draft import SYSTEM, block_of
from gui.document.layouts import block_at, is_group, takes
from gui.panels.bound import BoundForm
from gui.panels.links import LinksEditor
from gui.panels.parts import PartsPanel
from gui.widgets.controls import Text

_FIELDS = {field.key: field for field in fields_on(BLOCK)}
_MODULE = "A module: a design either buys it whole, as one of its parts, or builds it from its blocks."


class BlockForm(BoundForm):
    """The form for the selected block. With several, it shows only settings, and sets each for all that take it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.base, self.blocks = SYSTEM, [SYSTEM]
        self.note, self.parts, self.units = Text(tone="quiet"), PartsPanel(document), Text("Redundancy", strong=True)
        self.line(_FIELDS["name"])
        self.form.addRow(self.note)
        self.add(_FIELDS[key] for key in ("arrangement", "blocks_needed"))
        self.links = self.fields["links",] = LinksEditor(document)
        self.form.addRow(self.links)
        self.add(field for field in _FIELDS.values() if field.of_group)
        self.form.addRow(self.parts)
        self.form.addRow(self.units)
        self.add(_FIELDS[key] for key in ("min", "max", "needed"))
        self.add(field for field in _FIELDS.values() if field.key != "notes")
        self.notes(_FIELDS["notes"], 5)
        document.selection.changed.connect(self.refresh)
        document.selection.columns_changed.connect(self.refresh)
        self.refresh()

    def places(self, field: Field) -> list[Place]:
        blocks = self._taking(field) if field.kind != "text" else []
        return [(*block, field.key) for block in blocks or [self.base]]

    def field_for(self, place: Place) -> QWidget | None:
        """Gives the control for a value of the block on show, or for the block itself the first control of its data."""
        key = place[len(self.base) :]
        if key[:1] == ("parts",):
            return self.parts.form.fields.get(key[2:] or ("name",))
        if key:
            return self.fields.get(key[:1])
        return self.parts.form.fields["name",] if self.parts.isVisibleTo(self) else self.fields["arrangement",]

    def refresh(self) -> None:
        draft, project = self.document.draft, self.document.project
        place = next(iter(self.document.selection.places), SYSTEM)
        self.base, self.blocks = block_of(place), self.document.selection.blocks or [SYSTEM]
        super().refresh()
        block, is_alone = block_at(project, self.base), len(self.blocks) == 1
        for field in _FIELDS.values():
            blocks = (block_at(project, at) for at in self._taking(field))
            counts = project.study in field.studies and any(map(field.applies, blocks))
            self.show_row(field.path, counts and (is_alone or field.kind not in ("text", "links")))
        has_units = bool(self._taking(_FIELDS["min"]))
        self.parts.show_parts(self.base, None if place == self.base else int(place[-1]))
        self.form.setRowVisible(self.parts, has_units and is_alone)
        self.form.setRowVisible(self.units, has_units)
        label = self.form.labelForField(self.fields["arrangement",])
        label.setProperty("text", "Within a train" if block.copies else "Configuration")
        self.note.say(_MODULE if is_alone else "A setting here is for every selected block that can take it.")
        self.form.setRowVisible(self.note, not is_alone or (has_units and is_group(draft, self.base)))
        if is_alone and block.arrangement == "network":
            self.links.show_network(self.base)

    def _taking(self, field: Field) -> list[Place]:
        return [block for block in self.blocks if takes(self.document.draft, block, field)]
