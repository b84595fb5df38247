"""Prints where a key called warranty_hours shows. It is run in a copy of the source that has been given one."""

import json
from pathlib import Path

from PySide6.QtWidgets import QApplication

import core
from core.analysis.inputs import inputs_of, with_inputs
from core.report.content.studies import presentation
from gui.document.document import Document
from gui.document.layouts import layout_of
from gui.panels.block import BlockForm
from gui.sheet.model import SheetModel

Path("list.csv").write_text("Part,MTBF (h),MTTR (h),Warranty time (days),Cost\nPump,9000,8,14,100\n")
project = core.import_parts("list.csv", study="availability").project
core.export_parts(project, "out.csv")
table = presentation(project).input_tables()[-1]
varied = with_inputs(project, inputs_of(project), {"part.Pump.Pump.warranty_hours": 48})

application, document = QApplication([]), Document()
document.start(project.to_dict())
sheet, panel = SheetModel(document, layout_of), BlockForm(document)
document.selection.choose([("system", "blocks", 0)])
cell = sheet.index(1, [column.title for column in sheet.columns].index("Warranty time"))
in_the_table = cell.data()
sheet.setData(cell, "3 weeks")

seen = {
    "import": project.system.blocks[0].parts[0].warranty_hours,
    "export": core.import_parts("out.csv").project.system.blocks[0].parts[0].warranty_hours,
    "table": in_the_table,
    "side panel": panel.parts.form.fields["warranty_hours",].text(),
    "what if": varied.system.blocks[0].parts[0].warranty_hours,
    "report": table.rows[0][table.headers.index("Warranty time")].text,
    "version": core.Project.from_dict(project.to_dict()).to_dict()["version"],
}
sheet.setData(cell, "")
print(json.dumps(seen | {"version without it": document.project.to_dict()["version"]}))
