"""What a block of the diagram can do to the answer: a unit or a spare more or fewer, and a pin."""

from functools import partial

from PySide6.QtCore import QObject

from core.model import figures
from core.model.project import Block
from core.problem.result import Line
from gui.diagram.actions import canvas_action, canvas_menu
from gui.diagram.canvas import EditCanvas
from gui.document.layouts import block_at
from gui.widgets.prompts import Button, ask


class AnswerActions(QObject):
    def __init__(self, canvas: EditCanvas) -> None:
        super().__init__(canvas)
        self.content, self.selection = canvas.content, canvas.selection
        self.solving, self.document = self.content.solving, self.content.document
        self.canvas, self.pins = canvas, self.content.pins
        act = partial(canvas_action, canvas)
        self.fewer = act("One Unit Fewer", "Score the design with one fewer", partial(self._step, -1), "-")
        self.more = act("One Unit More", "Score the design with one more", partial(self._step, 1), "+; =")
        self.pin = act("Pin", "Fix it as it stands and solve the rest, or free it again", self._pin, "P", "pin")
        self.spares = {
            -1: act("One Fewer in Stock", "Score the design with a spare fewer", partial(self._stock, -1), "["),
            1: act("One More in Stock", "Score the design with a spare more", partial(self._stock, 1), "]"),
        }
        self.steps = [self.fewer, self.more, *self.spares.values()]
        self.trying = canvas_menu(canvas, "Try", *self.steps)
        for changed in (self.selection.changed, self.solving.changed):
            changed.connect(self.update)
        self.update()

    @property
    def counts_trains(self) -> bool:
        block, _ = self._stepped()
        return bool(block and block.copies)

    def update(self) -> None:
        block, line = self._stepped()
        self.trying.setVisible(block is not None)
        count = line.count if line else 0
        noun = "train" if block and block.copies else "unit"
        for step, each in ((-1, self.fewer), (1, self.more)):
            each.setVisible(block is not None)
            each.setEnabled(block is not None and self._count_after(block, line, step) != count)
            bound, way = ("Max", "more") if step > 0 else ("Min", "fewer")
            limit = f"The block's {bound} allows no {way}"
            each.setToolTip(f"Score the design with one {way}" if each.isEnabled() else limit)
            each.setIconText(f"{figures.signed(step)} {noun}")
        stock, stocks = (line.stock, block.stocks) if block and line and line.stock is not None else (0, range(0))
        for step, each in self.spares.items():
            each.setVisible(len(stocks) > 1)
            each.setEnabled(stock + step in stocks)
            each.setIconText(f"{figures.signed(step)} spare")
        is_pinned = self.pins.are_pinned(self.selection.blocks)
        self.pin.setText("Unpin" if is_pinned else "Pin")
        self.pin.setVisible(is_pinned or bool(self.selection.blocks and self.content.result))

    def _stepped(self) -> tuple[Block | None, Line | None]:
        """Gives the selected block and its last line, if it has a count in the design on show."""
        result, places = self.content.result, self.selection.blocks
        if result is None or len(places) != 1:
            return None, None
        block = block_at(self.document.project, places[0])
        line = next((line for line in reversed(result.design) if line.block == block.name), None)
        return (block, line) if line or not block.blocks else (None, None)

    def _count_after(self, block: Block, line: Line | None, step: int) -> int:
        """Gives a line's count after a step up or down, which is unchanged if the block allows no such step."""
        count, result = line.count if line else 0, self.content.result
        total = sum(each.count for each in result.design if each.block == block.name) if result else 0
        counts = range(block.fewest_units, block.most_units + 1)
        allowed = block.copy_counts or ([0, *counts] if block.may_be_empty else counts)
        beyond = [each for each in allowed if (each - total) * step > 0]
        return max(count + min(beyond, key=lambda each: abs(each - total), default=total) - total, 0)

    def _step(self, step: int) -> None:
        block, line = self._stepped()
        if block:
            part = line.part if line else block.candidates[0].name
            self.solving.vary(block.name, part or "", "count", self._count_after(block, line, step))

    def _stock(self, step: int) -> None:
        _, line = self._stepped()
        if line:
            self.solving.vary(line.block, line.part or "", "stock", (line.stock or 0) + step)

    def _may_free(self, names: list[str]) -> bool:
        question = (
            f"The project fixes {', '.join(names[:5])}{' and others' if len(names) > 5 else ''}. "
            "Clear Min and Max, and bring back every excluded part, so that the solver may choose?"
        )
        return ask(self.canvas, "Unpin", question, Button.Yes | Button.No) == Button.Yes

    def _pin(self) -> None:
        places, result = self.selection.blocks, self.content.result
        remark = ""
        if not self.pins.are_pinned(places):
            remark = self.pins.pin(places, result) if result else ""
        elif not (names := self.pins.forgotten(places)) or self._may_free(names):
            self.pins.unpin(places)
        if not self.document.faults:
            self.solving.solve()
        self.document.remarked.emit(remark)
