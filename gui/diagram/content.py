"""The drawing of the open project, with its answer while that is current."""

from core.model.faults import Place
from core.problem.result import Result
from core.report.drawing import Drawing
from core.report.figures.diagram import Editing, draw_diagram
from core.report.figures.diagram.cards import Remark
from gui.document.draft import SYSTEM, block_of
from gui.document.fields import in_words
from gui.document.pinning import Pins
from gui.jobs.solving import Solving

_PINNED, _UNFINISHED = Remark("pinned", "plain"), Remark("needs data", "warning")
_WRONG = Remark("has a problem", "bad")


class Content:
    def __init__(self, solving: Solving) -> None:
        self.solving, self.document = solving, solving.document
        self._drawing, self._width = Drawing(1, 1, []), 0.0
        self.pins = Pins(self.document)
        self._drawn_from: tuple[object, ...] = ()

    @property
    def result(self) -> Result | None:
        return self.solving.design

    def drawing(self, width: float) -> Drawing:
        """Gives the diagram at this width, as the same object for as long as nothing has changed."""
        document = self.document
        sources = document.project, self.result, document.faults, document.selection.folded
        if width != self._width or list(map(id, sources)) != list(map(id, self._drawn_from)):
            self._width, self._drawn_from = width, sources
            self._drawing = self._draw(width, self._remarks())
        return self._drawing

    def picture(self) -> Drawing:
        return self._draw(940, {})

    def faults_of(self, place: Place) -> list[str]:
        return [in_words(fault) for fault in self.document.faults if fault.place and block_of(fault.place) == place]

    def _draw(self, width: float, remarks: dict[Place, Remark]) -> Drawing:
        project = self.document.project
        if not (project.system.blocks or project.system.parts):
            return Drawing(1, 1, [])
        return draw_diagram(project, self.result, width, Editing(self.document.selection.folded, remarks))

    def _remarks(self) -> dict[Place, Remark]:
        blocks = self.document.project.all_blocks()
        remarks = {place: _PINNED for place, block in blocks if self.pins.holds(place, block)}
        for fault in reversed(self.document.faults):
            if fault.place[:1] == SYSTEM:
                is_blank = fault.cause.startswith(("is missing", "has no parts"))
                remarks[block_of(fault.place)] = _UNFINISHED if is_blank else _WRONG
        return remarks
