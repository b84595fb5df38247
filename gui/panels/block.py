"""The selected block's settings."""

from PySide6.QtWidgets import QWidget

from core.model.faults import Place
from core.report import words
from gui.document.document import Document
from gui.document.draft import SYSTEM, block_of, find
from gui.document.layouts import block_at
from gui.document.restructure import restructure
from gui.document.tree import Configuration
from gui.panels.bound import BoundForm
from gui.panels.links import LinksEditor
from gui.panels.parts import PartsPanel
from gui.widgets.controls import Text

_ARRANGEMENTS = {"series": "Series", "parallel": "Parallel, k-out-of-n", "network": "Network"}
_SWITCHING = {"each": "Each changeover", "once": "The whole mission"}


class BlockForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.base = SYSTEM
        self.note, self.parts, self.units = Text(tone="quiet"), PartsPanel(document), Text("Redundancy", strong=True)
        self.line("Name", ("name",), "A function that the system needs. No other block may have this name.")
        self.form.addRow(self.note)
        arrangement = "In series all its blocks must work; in parallel, enough of them; in a network, a path of them."
        self.choice("Configuration", ("arrangement",), arrangement, lambda: _ARRANGEMENTS, self._configure)
        self.line("Blocks needed (k)", ("blocks_needed",), "How many of the parallel blocks must work.")
        self.links = self.fields["links",] = LinksEditor(document)
        self.form.addRow(self.links)
        trains = "Identical copies of this group: a number, or a range such as 1..3 for the solver to choose from."
        self.line("Trains", ("copies",), trains, "1, or a range: 1..3")
        self.line("Trains needed", ("copies_needed",), "How many of the trains must work.")
        self.form.addRow(self.parts)
        self.form.addRow(self.units)
        self.line("Min units", ("min",), "The fewest units. With 0 the block may stay empty.")
        self.line("Max units", ("max",), "The most units, spares included.")
        self.line("Units needed (k)", ("needed",), "How many units must work: the k of k-out-of-n. 2oo3 also fixes n.")
        demand = "What the working units' capacities must add up to, in their unit. It replaces k."
        self.line("Capacity demand", ("demand",), demand, "none")
        spares = "Active spares run, and can fail, all the time. Standby spares wait until a switch brings them in."
        kinds = {value: text.capitalize() for value, text in words.REDUNDANCIES.items()}
        self.choice("Redundancy", ("redundancy",), spares, lambda: kinds)
        self.line("Switch reliability", ("switch",), "The chance that the switch to a standby unit works.")
        self.choice(
            "Switch covers",
            ("switching",),
            "Whether that chance is for each changeover, or for one switch all mission.",
            lambda: _SWITCHING,
        )
        outage = "How long the block is down after a changeover fails, as in 30 min."
        self.line("Failed switch takes", ("changeover_hours",), outage, "the repair time")
        dormancy = "A waiting unit's failure rate as a share of a running one's: 0 is cold standby, and above it warm."
        self.line("Dormancy", ("dormancy",), dormancy)
        beta = "The beta factor: the share of a unit's failure rate that takes all units at once, waiting ones too."
        self.line("Common cause (β)", ("common_cause",), beta)
        self.line("Repair crews", ("crews",), "How many of this block's units can be repaired at once.", "no limit")
        self.line("Min stock", ("min_stock",), "The fewest spares on the shelf.")
        self.line("Max stock", ("max_stock",), "The most spares on the shelf. They help with a lead time.")
        self.check("Parts may be mixed", ("mix",), "Lets the block's units be of different parts.")
        self.notes(("notes",), "For the report.", "Notes on this block", 5)
        document.selection.changed.connect(self.refresh)
        self.refresh()

    def field_for(self, place: Place) -> QWidget | None:
        """Of a value in the block on show; for the block itself, where its data starts."""
        key = place[len(self.base) :]
        if key[:1] == ("parts",):
            return self.parts.form.fields.get(key[2:] or ("name",))
        if key:
            return self.fields.get(key[:1])
        return self.parts.form.fields["name",] if self.parts.isVisibleTo(self) else self.fields["arrangement",]

    def refresh(self) -> None:
        if not self.document.project.has_blocks:
            return
        place = next(iter(self.document.selection.places), SYSTEM)
        self.base = block_of(place)
        super().refresh()
        block = find(self.document.draft, self.base) or {}
        is_group = bool(block.get("blocks")) or self.base == SYSTEM
        has_units = bool(block.get("parts")) or not is_group
        arrangement, redundancy = self.value(("arrangement",)), self.value(("redundancy",))
        is_repaired = self.document.project.is_repaired
        self.parts.show_parts(self.base, None if place == self.base else int(place[-1]))
        for widget in (self.parts, self.units):
            self.form.setRowVisible(widget, has_units)
        stated = block_at(self.document.project, self.base)
        for key, usual in {"min": stated.fewest_units, "max": stated.most_units, "max_stock": stated.min_stock}.items():
            self.fields[key,].setProperty("placeholderText", str(usual))
        label = self.form.labelForField(self.fields["arrangement",])
        label.setProperty("text", "Within a train" if stated.copies else "Configuration")
        selected = len(self.document.selection.blocks)
        self.note.say(
            "A module: a design either buys it whole, as one of its parts, or builds it from its blocks.", "quiet"
        )
        if selected > 1:
            self.note.say(f"{selected} blocks are selected. What you enter here is for this one alone.", "warning")
        self.form.setRowVisible(self.note, selected > 1 or (is_group and has_units))
        for key, visible in {
            "arrangement": is_group,
            "blocks_needed": is_group and arrangement == "parallel",
            "links": is_group and arrangement == "network",
            "copies": is_group and not has_units,
            "copies_needed": "copies" in block,
            "min": has_units,
            "max": has_units,
            "needed": has_units and ("demand" not in block or "needed" in block),
            "demand": has_units,
            "redundancy": has_units,
            "switch": has_units and redundancy != "active",
            "switching": has_units and redundancy != "active" and not is_repaired,
            "changeover_hours": has_units and redundancy != "active" and is_repaired,
            "dormancy": has_units and redundancy != "active",
            "crews": has_units and is_repaired,
            "min_stock": has_units and is_repaired,
            "max_stock": has_units and is_repaired,
            "common_cause": has_units,
            "mix": has_units,
        }.items():
            self.show_row((key,), visible)
        if is_group and arrangement == "network":
            self.links.show_network(self.base)

    def _configure(self, arrangement: Configuration) -> None:
        if arrangement != self.value(("arrangement",)):
            restructure(self.document, "Configuration", [self.base], lambda edit: edit.configure(arrangement))
