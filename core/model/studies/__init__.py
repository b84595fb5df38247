"""The three kinds of study. Other code asks `project.kind`, and does not branch on its name."""

from core.model.studies.mission import Mission
from core.model.studies.repaired import Repaired
from core.model.studies.replacement import Replacement
from core.model.studies.study import Study

STUDIES: dict[str, Study] = {kind.name: kind for kind in (Mission(), Repaired(), Replacement())}
