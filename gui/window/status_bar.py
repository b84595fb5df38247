"""The problems, and the progress of the work."""

from collections.abc import Sequence

from PySide6.QtWidgets import QProgressBar, QStatusBar

from core.model import figures
from core.problem.result import Progress
from gui.document.document import Document
from gui.jobs.worker import Worker
from gui.widgets.controls import Text, described


class StatusBar(QStatusBar):
    def __init__(self, document: Document, workers: Sequence[Worker]) -> None:
        super().__init__()
        self.document = document
        self.problems, self.course = Text(tone="warning", wrap=False), Text(wrap=False)
        self.bar = described(QProgressBar(maximum=1000, textVisible=False), "Progress", "How much of the work is done.")
        self.bar.setFixedSize(160, 12)
        self.addWidget(self.problems)
        self.addPermanentWidget(self.course)
        self.addPermanentWidget(self.bar)
        document.faults_changed.connect(self._count_problems)
        document.changed.connect(self.clearMessage)
        document.edit_refused.connect(self.announce)
        document.remarked.connect(self.announce)
        for worker in workers:
            worker.progressed.connect(self._progress)
            worker.busy_changed.connect(self._reset)
        self._reset()

    def announce(self, text: str) -> None:
        self.showMessage(text, 12_000)

    def _count_problems(self) -> None:
        count = len(self.document.faults)
        self.problems.say(f"{figures.plural(count, 'thing')} to put right before solving" if count else "")

    def _progress(self, records: list[Progress]) -> None:
        last = records[-1]
        self.bar.show()
        self.bar.setValue(round(last.done * 1000))
        notes = [figures.seconds(last.seconds)]
        if last.fraction is not None:
            notes.append(f"{figures.percent(last.fraction)} done")
        if last.gap is not None:
            notes.append(f"gap {figures.percent(last.gap)}")
        self.course.say("   ".join(notes))

    def _reset(self) -> None:
        self.bar.hide()
        self.course.say("")
