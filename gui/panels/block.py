"""The selected block's settings."""

from core.model.faults import Place
from core.report import words
from gui.document.document import Document
from gui.document.draft import find
from gui.panels.bound import BoundForm
from gui.panels.links import LinksEditor
from gui.widgets.controls import Text

_ARRANGEMENTS = {"series": "In series", "parallel": "In parallel", "network": "A network"}
_SWITCHING = {"each": "Each changeover", "once": "The whole mission"}


class BlockForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.base = ("system",)
        self.heading, self.note = Text(strong=True), Text(tone="quiet")
        self.form.addRow(self.heading)
        self.form.addRow(self.note)
        arrangement = "In series all its blocks must work; in parallel, enough of them; in a network, a path of them."
        self.choice("Its blocks", ("arrangement",), arrangement, lambda: _ARRANGEMENTS)
        self.line("Blocks needed", ("blocks_needed",), "How many of the parallel blocks must work: 2 of 3 is a vote.")
        self.links = self.fields["links",] = LinksEditor(document)
        self.form.addRow(self.links)
        trains = "Identical copies of this group: a number, or a range such as 1..3 for the solver to choose from."
        self.line("Trains", ("copies",), trains, "1, or a range: 1..3")
        self.line("Trains needed", ("copies_needed",), "How many of the trains must work.")
        demand = (
            "What the working units' capacities must add up to, for 2 × 100 % against 3 × 50 %. It replaces Needed."
        )
        self.line("Demand", ("demand",), demand, "none")
        spares = "Active spares run, and can fail, all the time. Standby spares wait until a switch brings them in."
        kinds = {value: text.capitalize() for value, text in words.REDUNDANCIES.items()}
        self.choice("Spares", ("redundancy",), spares, lambda: kinds)
        self.line("Switch reliability", ("switch",), "The chance that the switch to a standby unit works.")
        self.choice(
            "Switch is for",
            ("switching",),
            "Whether that chance is for each changeover, or for one switch all mission.",
            lambda: _SWITCHING,
        )
        outage = "How long the block is down after a changeover fails, as in 30 min."
        self.line("Failed switch takes", ("changeover_hours",), outage, "the repair time")
        dormancy = "A waiting unit's failure rate as a share of a running one's: 0 is cold standby, and above it warm."
        self.line("Dormancy", ("dormancy",), dormancy)
        beta = "The beta factor: the share of a unit's failure rate that takes all active units at once."
        self.line("Common cause", ("common_cause",), beta)
        self.line("Repair crews", ("crews",), "How many of this block's units can be repaired at once.", "no limit")
        self.line("Min stock", ("min_stock",), "The fewest spares on the shelf. The most is in the table.")
        self.check("Parts may be mixed", ("mix",), "Lets the block's units be of different parts.")
        self.line("Notes", ("notes",), "For the report.")
        self.refresh()

    def show_block(self, place: Place) -> None:
        self.base = place
        self.refresh()

    def refresh(self) -> None:
        if find(self.document.draft, self.base) is None:
            self.base = ("system",)
        super().refresh()
        block = find(self.document.draft, self.base) or {}
        is_group = bool(block.get("blocks")) or self.base == ("system",)
        has_units = bool(block.get("parts")) or not is_group
        arrangement, redundancy = self.value(("arrangement",)), self.value(("redundancy",))
        is_repaired = self.document.project.is_repaired
        self.heading.say(block.get("name") or "Block")
        self.note.say("A module: a design either buys it whole, as one of its parts, or builds it from its blocks.")
        self.form.setRowVisible(self.note, is_group and has_units)
        for key, visible in {
            "arrangement": is_group,
            "blocks_needed": is_group and arrangement == "parallel",
            "links": is_group and arrangement == "network",
            "copies": is_group and not has_units,
            "copies_needed": "copies" in block,
            "demand": has_units,
            "redundancy": has_units,
            "switch": has_units and redundancy != "active",
            "switching": has_units and redundancy != "active" and not is_repaired,
            "changeover_hours": has_units and redundancy != "active" and is_repaired,
            "dormancy": has_units and redundancy != "active",
            "crews": has_units and is_repaired,
            "min_stock": has_units and is_repaired,
            "common_cause": has_units and redundancy != "standby",
            "mix": has_units,
        }.items():
            self.show_row((key,), visible)
        if is_group and arrangement == "network":
            self.links.show_network(self.base)
