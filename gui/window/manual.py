"""The manual, offline."""

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

import resources
from gui.widgets import theme
from gui.widgets.controls import described
from gui.widgets.layout import column, row

PAGES = (
    "tutorial",
    "diagram",
    "redundancy",
    "availability",
    "replacement",
    "parts-lists",
    "studies",
    "reports",
    "solvers",
    "mathematics",
    "validation",
    "file-format",
    "commands",
    "papers",
    "performance",
    "changes",
    "installing",
    "contributing",
)
_PICTURE_WIDTH = 740


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(str(resources.manual_folder() / "images" / QUrl(name).fileName()))
        ratio = self.devicePixelRatioF()
        width = round(min(image.width(), _PICTURE_WIDTH) * ratio)
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Ninefold Manual")
        self.resize(1040, 680)
        self.paths = [resources.manual_folder() / f"{name}.md" for name in PAGES]
        self.texts = [path.read_text(encoding="utf-8") for path in self.paths]
        self.contents = described(QListWidget(), "Contents", "The manual's pages.")
        self.contents.addItems([text.splitlines()[0].lstrip("# ") for text in self.texts])
        hint = "Lists the pages with these words; Enter finds the next."
        self.search = described(QLineEdit(placeholderText="Search", clearButtonEnabled=True), "Search", hint)
        for widget in (self.contents, self.search):
            widget.setFixedWidth(220)
        self.page = described(_Browser(), "Page", "")
        self.page.document().setDocumentMargin(14)
        self.setLayout(row(column(self.search, self.contents), self.page, margin=8))
        urls = [QUrl.fromLocalFile(path) for path in self.paths]
        self.contents.currentRowChanged.connect(lambda index: self.page.setSource(urls[max(index, 0)]))
        self.page.sourceChanged.connect(self._follow)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find)
        self.contents.setCurrentRow(0)

    def _follow(self, source: QUrl) -> None:
        page = next((number for number, path in enumerate(self.paths) if path.name == source.fileName()), -1)
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(page)
        for table in self.page.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setBorderCollapse(True)
                style.setBorderBrush(theme.colour("rule"))
                style.setBottomMargin(10)
                table.setFormat(style)
        if source.hasFragment():
            self._scroll_to_heading(source.fragment())

    def _scroll_to_heading(self, anchor: str) -> None:
        """Scrolls to the heading that a link's anchor names, since Qt makes no anchors of Markdown's headings."""
        document = self.page.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and block.text().lower().replace(" ", "-") == anchor:
                self.page.verticalScrollBar().setValue(round(document.documentLayout().blockBoundingRect(block).top()))

    def _filter(self, words: str) -> None:
        for index, text in enumerate(self.texts):
            self.contents.setRowHidden(index, words.lower() not in text.lower())

    def _find(self) -> None:
        if self.page.find(self.search.text()):
            return
        count, here = len(self.texts), self.contents.currentRow()
        onwards = ((here + step) % count for step in range(1, count + 1))
        if following := [index for index in onwards if not self.contents.isRowHidden(index)]:
            self.contents.setCurrentRow(following[0])
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())
