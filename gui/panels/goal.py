"""What is wanted. Only what the objective needs is on show."""

from itertools import takewhile

from core.model.fields import GOAL, PROJECT, fields_on
from core.model.project import StudyName
from core.model.quantities import Interval
from core.model.studies import STUDIES
from core.model.studies.study import Study
from core.model.variants import with_goal
from core.report import words
from gui.document.document import Document
from gui.document.layouts import forms_of
from gui.panels.bound import BoundForm
from gui.widgets.controls import Text, check_box


class GoalForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        fields = {field.key: field for field in fields_on(PROJECT, GOAL)}
        self.line(fields["title"], wide=True)
        self.notes(fields["notes"], 6)
        kinds: dict[str, str] = {name: STUDIES[name].title for name in Study.alternatives}
        self.choice(fields["study"], lambda: kinds, self._change_study)
        self.choice(fields["objective"], self._objectives)
        self.warning = Text(words.SCORE_WARNING, "warning")
        self.form.addRow(self.warning)
        self.choice(fields["resource"], lambda: {each.name: each.name for each in document.project.resources})
        self.add(takewhile(lambda field: field.key != "life_years", fields.values()))
        hint = "Reports purchase, replacement, downtime and maintenance over the life, without optimising them."
        self.ownership = check_box("Also work out the ownership cost", hint)
        self.ownership.clicked.connect(self._toggle_ownership)
        self.form.addRow(self.ownership)
        self.add(fields.values())
        self._asked = False
        document.replaced.connect(self._forget_request)
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        kind, objective = project.kind, project.objective
        optional = "min_ownership_cost" in kind.objectives and objective != "min_ownership_cost"
        self.ownership.setChecked(self._asked or project.has_ownership)
        owns = objective == "min_ownership_cost" or (optional and self.ownership.isChecked())
        self.form.setRowVisible(self.ownership, optional)
        self.form.setRowVisible(self.warning, objective == "max_score")
        priced = not project.maximises_measure or owns
        label = self.form.labelForField(self.fields["goal", "resource"])
        label.setProperty("text", "Minimise" if objective == "min_resource" else "Cost column")
        visible = {
            "study": bool(kind.alternatives),
            "resource": objective == "min_resource" or (priced and len(project.resources) > 1),
            "mission_hours": kind.wants_mission_time(project),
            "interval_ranking": any(Interval in forms for forms in forms_of(project)),
        }
        # Downtime is priced in the study's usual way, unless only the other way is stated.
        stated = [key for key in kind.downtime_cost_keys if getattr(project.goal, key) is not None]
        visible |= {key: False for key in kind.downtime_cost_keys if key not in (stated or kind.downtime_cost_keys[:1])}
        # The fields of an ownership cost must show before they are filled in.
        intended = with_goal(project, life_years=1, downtime_cost_per_year=1) if owns else project
        for field in fields_on(PROJECT, GOAL):
            self.show_row(field.path, visible.get(field.key, field.is_shown(intended)))

    def _change_study(self, study: StudyName) -> None:
        project = self.document.project
        with self.document.edit("Kind of Study") as editor:
            editor.put(("study",), study)
            if project.maximises_measure:
                editor.put(("goal", "objective"), STUDIES[study].objectives[0])

    def _objectives(self) -> dict[str, str]:
        project = self.document.project
        return {each: words.aim(with_goal(project, objective=each)) for each in project.kind.objectives}

    def _toggle_ownership(self, asked: bool) -> None:
        self._asked = asked
        if not asked:
            with self.document.edit("Ownership Cost") as editor:
                for key in self.document.project.kind.downtime_cost_keys:
                    editor.enter(("goal", key), "")
        self.refresh()

    def _forget_request(self) -> None:
        self._asked = False
        self.refresh()
