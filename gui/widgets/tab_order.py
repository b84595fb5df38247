"""Tab follows the order in which controls are read. Qt's own order is that in which they were made."""

from collections.abc import Iterator
from functools import cmp_to_key
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget


def set_reading_order(window: QWidget) -> None:
    for first, second in pairwise(_stops(window)):
        QWidget.setTabOrder(first, second)


def _stops(parent: QWidget) -> Iterator[QWidget]:
    """Yields the controls that Tab stops at in reading order, with all of one pane before any of the next."""
    children = (each for each in parent.children() if isinstance(each, QWidget))
    shown = (each for each in children if each.isVisible() and not each.isWindow())
    for child in sorted(shown, key=cmp_to_key(_apart)):
        if child.focusPolicy() & Qt.FocusPolicy.TabFocus and not isinstance(child, QTabWidget):
            yield child
        else:
            yield from _stops(child)


def _apart(first: QWidget, second: QWidget) -> int:
    a, b = first.geometry(), second.geometry()
    share_a_row = a.top() < b.bottom() and b.top() < a.bottom()
    return a.left() - b.left() if share_a_row else a.top() - b.top()
