"""How each kind of study is presented, where that takes more than a word from `project.kind`."""

from core.model.project import Project
from core.report.content.studies.mission import MissionPresentation
from core.report.content.studies.presentation import Presentation
from core.report.content.studies.repaired import RepairedPresentation
from core.report.content.studies.replacement import ReplacementPresentation

_KINDS = {
    "redundancy": MissionPresentation,
    "availability": RepairedPresentation,
    "replacement": ReplacementPresentation,
}


def presentation(project: Project) -> Presentation:
    return _KINDS[project.study](project)
