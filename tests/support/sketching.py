"""Works the diagram with the pointer, and counts the clicks. A drag counts as one."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.diagram.spots import Handle

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Sketcher:
    def __init__(self, user):
        self.user, self.pane, self.side = user, user.space.diagram, user.space.side
        self.canvas, self.clicks = self.pane.canvas, 0

    def box(self, name):
        QApplication.processEvents()
        return next(box for box in self.canvas.boxes if box.name == name)

    def point(self, name, across=0.5):
        """In the block's title, or on a network's end."""
        QApplication.processEvents()
        if name in ("in", "out"):
            end = next(end for end in self.canvas.spots.ends if end.name == name)
            return QPointF(end.x, end.y)
        box = self.box(name)
        return QPointF(box.x + across * box.width, box.y + 12)

    def hover(self, widget, position):
        QTest.mouseMove(widget, position)
        QApplication.processEvents()

    def button(self, widget, position, is_down, modifier=NONE):
        (QTest.mousePress if is_down else QTest.mouseRelease)(widget, LEFT, modifier, position)
        QApplication.processEvents()

    def click_widget(self, widget, position=None, modifier=NONE):
        assert widget.isVisible()
        position = position or widget.rect().center()
        self.hover(widget, position)
        self.button(widget, position, True, modifier)
        self.button(widget, position, False, modifier)
        self.clicks += 1

    def click(self, point, modifier=NONE):
        self.click_widget(self.canvas.viewport(), self.canvas.mapFromScene(point), modifier)

    def drag(self, start, end):
        view, start, end = self.canvas.viewport(), self.canvas.mapFromScene(start), self.canvas.mapFromScene(end)
        self.hover(view, start)
        self.button(view, start, True)
        self.hover(view, (start + end) / 2)
        self.hover(view, end)
        self.button(view, end, False)
        self.clicks += 1

    def select(self, *names):
        for number, name in enumerate(names):
            self.click(self.point(name), Qt.KeyboardModifier.ControlModifier if number else NONE)

    def add(self, side, anchor, typed):
        self.hover(self.canvas.viewport(), self.canvas.mapFromScene(self.point(anchor)))
        self.click(Handle(self.box(anchor), side).centre)
        self.user.type(typed)

    def link(self, source, target):
        self.drag(self.point(source), self.point(target))

    def click_link(self, source, target):
        QApplication.processEvents()
        route = next(each for each in self.canvas.spots.routes if {each.source, each.target} == {source, target})
        self.click(QPointF(*route.points[len(route.points) // 2]))

    def press_tool(self, action):
        QApplication.processEvents()
        tools = (each for each in action.associatedObjects() if each.inherits("QToolButton"))
        self.click_widget(next(tool for tool in tools if tool.isVisible()))

    def group_as(self, configuration):
        self.clicks += 2  # the menu, and its entry
        self.pane.edits.groups[configuration].trigger()

    def fill(self, field, typed):
        """Clicks the field, after its page's tab if need be."""
        if not field.isVisible():
            page = next(n for n in range(self.side.count()) if self.side.widget(n).isAncestorOf(field))
            self.click_widget(self.side.tabBar(), self.side.tabBar().tabRect(page).center())
        self.side.currentWidget().ensureWidgetVisible(field)
        self.click_widget(field)
        self.user.press("Ctrl+A")
        self.user.type(typed)

    def choose(self, combo, value):
        self.clicks += 2 + (not combo.isVisible())
        self.user.choose(combo, value)

    def type_limits(self, *lines):
        view = self.side.limits.view
        for row, line in enumerate(lines):
            self.click_widget(view.viewport(), view.visualRect(view.model().index(row, 0)).center())
            self.user.type(line)

    def shape(self, block=None):
        """The structure in short, such as "A, (B | C)"."""
        is_top, block = block is None, block or self.user.document.project.system
        if not block.blocks:
            return "" if is_top else block.name
        inside = {"series": ", ", "parallel": " | ", "network": " ~ "}[block.arrangement].join(
            map(self.shape, block.blocks)
        )
        return inside if is_top else f"({inside})"
