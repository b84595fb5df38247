"""The main window: the start page, or the open project."""

from importlib import import_module

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from core.model import figures
from gui.document.document import Document
from gui.document.files import Files
from gui.document.recovery import Recovery
from gui.jobs.analysing import Analysing
from gui.jobs.exporting import Exporting
from gui.jobs.importing import Importing
from gui.jobs.solving import Solving
from gui.jobs.worker import Worker
from gui.panels.solver import SolverSelector
from gui.results.analysis_pages import AnalysisPages
from gui.widgets.layout import scrolling
from gui.widgets.tab_order import set_reading_order
from gui.window.commands import FileCommands, SolveCommands, ViewCommands
from gui.window.menus import Menus
from gui.window.start_page import StartPage
from gui.window.status_bar import StatusBar
from gui.window.workspace import Workspace

_SLOW_LIBRARIES = ("scipy.special", "scipy.optimize", "moocore", "highspy")


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        figures.write_in(self.document.notation)
        self.files, self.solving = Files(self, self.document), Solving(self.document)
        self.importing, self.recovery = Importing(self.files), Recovery(self.files)
        self.analysing = Analysing(self, self.solving)
        self.solver, self.workspace = SolverSelector(self.document), Workspace(self.solving)
        self.project_pages = AnalysisPages(self.workspace, self.analysing)
        self.exporting = Exporting(self, self.files, self.solving)
        self.loader = Worker(self)
        self.workers = (
            *(self.solving.worker, self.solving.varier, self.analysing.worker, self.solver.worker),
            *(self.exporting.reporter, self.exporting.counter),
        )
        self.file_commands = FileCommands(self.files, self.importing, self.exporting, self.project_pages)
        self.solve_commands = SolveCommands(self.project_pages, self.solver, self.workers)
        self.view_commands = ViewCommands(self, self.workspace, self.project_pages)
        self.menus = Menus(self, self.file_commands, self.solve_commands, self.view_commands)
        self.start_page = StartPage(self.importing, self.file_commands.starts)
        self.pages = QStackedWidget()
        self.pages.addWidget(scrolling(self.start_page))
        self.pages.addWidget(self.project_pages)
        self.setCentralWidget(self.pages)
        self.status = StatusBar(self.document, self.workers)
        self.setStatusBar(self.status)

        self.document.replaced.connect(self._show_page)
        for changed in (self.document.changed, self.document.history.cleanChanged, self.files.saved):
            changed.connect(self._show_title)
        self.files.saved.connect(lambda: self.status.announce(f"Saved {self.document.path}"))
        self.exporting.written.connect(lambda name: self.status.announce(f"Wrote {name}"))
        self.recovery.failed.connect(self.status.announce)
        self.workspace.table.list_pasted.connect(self.importing.from_text)
        self.workspace.side.title_block.export.clicked.connect(self.file_commands.report.trigger)
        self.setAcceptDrops(True)
        geometry = QSettings().value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(1440, room.width()), min(900, room.height() - 30))
        self._show_page()

    def load_libraries(self) -> None:
        """Imports the slow libraries in the background, so that they do not delay the first solve."""

        def loaded(_: object) -> None:
            """Carries on whether or not they loaded, since whoever needs a library that failed will say so."""
            self.solving.try_again()

        self.workspace.tabs.convergence.prepare()
        self.loader.start(lambda _: [import_module(name) for name in _SLOW_LIBRARIES], loaded, loaded, Exception)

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
        self.analysing.worker.shut_down()
        self.solver.shut_down()
        self.loader.shut_down()
        self.exporting.shut_down()
        QSettings().setValue("layout/window", self.saveGeometry())
        if self.document.is_open:
            self.workspace.save_layout()
        self.document.history.blockSignals(True)

    def _show_page(self) -> None:
        is_open = self.document.is_open
        self.pages.setCurrentIndex(is_open)
        self.status.setVisible(is_open)
        self.menus.update()
        self._show_title()
        if is_open:
            self.workspace.centre.working_view.setFocus()

    def _show_title(self) -> None:
        name = self.files.name.replace("[*]", "")
        self.setWindowTitle(f"{name}[*] – Ninefold" if self.document.is_open else "Ninefold[*]")
        self.setWindowModified(self.document.is_modified)
