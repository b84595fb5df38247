"""Blocks on the clipboard, as the JSON of a project file."""

import json
from collections.abc import Sequence
from contextlib import suppress

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from core.model.project import Project
from gui.document.draft import Draft, accepted_part

_KIND = "application/x-ninefold-blocks"


def copy_blocks(blocks: Sequence[Draft]) -> None:
    data = QMimeData()
    data.setData(_KIND, json.dumps([accepted_part(block) for block in blocks]).encode())
    data.setText("\n".join(block.get("name", "") for block in blocks))
    QApplication.clipboard().setMimeData(data)


def copied_blocks() -> list[Draft]:
    """Gives the blocks on the clipboard, or an empty list if it holds anything else."""
    data = QApplication.clipboard().mimeData()
    with suppress(ValueError, KeyError):
        blocks = json.loads(bytes(data.data(_KIND).data())) if data else []
        return Project.from_dict({"system": {"blocks": blocks}}).to_dict()["system"]["blocks"]
    return []
