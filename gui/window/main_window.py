"""The main window: the start page, or the open project."""

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from gui.document.document import Document
from gui.document.draft import new_draft
from gui.document.files import Files
from gui.document.recovery import Recovery
from gui.jobs.exporting import Exporting
from gui.jobs.importing import Importing
from gui.jobs.solving import Solving
from gui.jobs.studying import Studying
from gui.panels.solver import SolverSelector
from gui.results.study_pages import StudyPages
from gui.widgets.tab_order import set_reading_order
from gui.window.commands import Commands
from gui.window.menus import Menus
from gui.window.start_page import StartPage
from gui.window.status_bar import StatusBar
from gui.window.workspace import Workspace


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.files, self.solving = Files(self, self.document), Solving(self.document)
        self.importing, self.recovery = Importing(self.files, lambda: self.has_project), Recovery(self.files)
        self.studying = Studying(self, self.solving)
        self.solver, self.workspace = SolverSelector(self.document), Workspace(self.solving)
        self.project_pages = StudyPages(self.workspace, self.studying)
        self.exporting = Exporting(self, self.files, self.solving, self.project_pages)
        self.workers = (
            *(self.solving.worker, self.solving.varier, self.studying.worker, self.solver.worker),
            *(self.exporting.reporter, self.exporting.counter),
        )
        self.commands = commands = Commands(self)
        self.menus = Menus(self)
        self.start_page = StartPage(
            self.files,
            [commands.new, commands.new_availability, commands.new_replacement, commands.import_list, commands.open],
        )
        self.pages = QStackedWidget()
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self.project_pages)
        self.setCentralWidget(self.pages)
        self.status = StatusBar(self.document, self.workers)
        self.setStatusBar(self.status)

        self.document.replaced.connect(self._show_project)
        for changed in (self.document.changed, self.document.history.cleanChanged, self.files.saved):
            changed.connect(self._show_title)
        self.files.saved.connect(lambda: self.status.announce(f"Saved {self.document.path}"))
        self.exporting.written.connect(lambda name: self.status.announce(f"Wrote {name}"))
        self.recovery.failed.connect(self.status.announce)
        self.workspace.table.list_pasted.connect(self.importing.from_text)
        self.setAcceptDrops(True)
        geometry = QSettings().value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(1440, room.width()), min(900, room.height() - 30))
        self._show_page(has_project=False)

    @property
    def has_project(self) -> bool:
        return self.pages.currentWidget() is self.project_pages

    def close_project(self) -> None:
        if self.files.may_leave():
            self.document.start(new_draft("redundancy"))
            self._show_page(has_project=False)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        set_reading_order(self)
        return super().focusNextPrevChild(forwards)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        # After the drop has ended, or the program that it came from would wait for the dialog.
        QTimer.singleShot(0, lambda: self.importing.open_any(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        self.recovery.discard()
        self.solving.shut_down()
        self.studying.worker.shut_down()
        self.solver.shut_down()
        self.exporting.shut_down()
        QSettings().setValue("layout/window", self.saveGeometry())
        if self.has_project:
            self.workspace.save_layout()
        self.document.history.blockSignals(True)

    def _show_project(self) -> None:
        self._show_page(has_project=True)
        self.workspace.table.setFocus()

    def _show_page(self, has_project: bool) -> None:
        self.pages.setCurrentWidget(self.project_pages if has_project else self.start_page)
        self.status.setVisible(has_project)
        self.commands.update()
        self.menus.update()
        self._show_title()

    def _show_title(self) -> None:
        self.setWindowTitle(
            f"{self.files.name.replace('[*]', '')}[*] – Ninefold" if self.has_project else "Ninefold[*]"
        )
        self.setWindowModified(self.document.is_modified)
