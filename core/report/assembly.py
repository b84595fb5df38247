"""The whole report, and its file."""

import os
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from core.files.atomic import FilePath, write_text
from core.model.faults import InputError
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.answer import answer_section
from core.report.diagram import draw_diagram
from core.report.document import Picture, Report, Section
from core.report.html import to_html
from core.report.inputs import inputs_section
from core.report.method import assumptions_section, method_section
from core.report.replacements import replacement_chart


def build_report(project: Project, result: Result, studies: Sequence[Section] = ()) -> Report:
    sections = [answer_section(project, result)]
    if project.study == "redundancy":
        sections.append(Section("Structure", [Picture("Reliability block diagram", draw_diagram(project, result))]))
    elif result.has_design:
        sections.append(Section("Cost and benefit", [replacement_chart(project, result)]))
    sections += [*studies, inputs_section(project), assumptions_section(project), method_section(project, result)]
    subtitle = f"{words.aim(project)} · {date.today().isoformat()}"
    return Report(project.title or "Untitled study", subtitle, sections)


def check_report_path(path: FilePath) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(
            "a report's name must end in .html; other formats are not supported yet", source=os.fspath(path)
        )


def write_report(report: Report, path: FilePath) -> None:
    check_report_path(path)
    write_text(path, to_html(report))
