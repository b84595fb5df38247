"""What is wanted. Only what the objective needs is on show."""

from core.model.project import StudyName
from core.model.quantities import Interval, Life
from core.model.studies import STUDIES
from core.model.variants import with_goal
from core.report import words
from gui.document.document import Document
from gui.document.layouts import forms_of
from gui.panels.bound import BoundForm
from gui.widgets.controls import Text, check_box

_OWNERSHIP = {
    "life_years": ("Life (years)", "How long the system will be owned."),
    "discount_rate": ("Discount rate", "The yearly rate at which future money loses worth: 0.06 or 6%."),
    "downtime_cost_per_hour": ("Downtime cost/hour", "What an hour out of service costs."),
    "downtime_cost_per_year": ("Downtime cost/year", "What a whole year out of service would cost."),
    "maintenance_cost_per_year": ("Maintenance/year", "An amount of money, which is the same for every design."),
    "replacement_factor": ("Replacement factor", "What a failure costs, as a multiple of the price of what failed."),
}


class GoalForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.line("Title", ("title",), "The study's name, for the report.", "Title of the study", wide=True)
        self.notes(("notes",), "What the reader of the report should know.", "Notes for the report", 6)
        kind = "Whether failed units are repaired. Changing it loses nothing: what the other kind needs is kept."
        self.choice("Study", ("study",), kind, lambda: words.STUDY_KINDS, self._change_study)
        self.choice("Objective", ("goal", "objective"), "What makes one design better than another.", self._objectives)
        self.warning = Text(words.SCORE_WARNING, "warning")
        self.form.addRow(self.warning)
        self.choice("Resource", ("goal", "resource"), "The resource that holds the price.", self._resources)
        floor = "Designs below this system reliability are ruled out: 0.99 or 99%."
        self.line("Required reliability", ("goal", "min_reliability"), floor, "none")
        floor = "Designs below this availability are ruled out: 99.99%, or the downtime allowed, as in 53 min/year."
        self.line("Required availability", ("goal", "min_availability"), floor, "99.99% or 53 min/year")
        mission = (
            "How long the system must run. It turns an MTBF or a failure rate into a reliability. A year is 8760 h."
        )
        self.line("Mission time (h)", ("mission_hours",), mission, "for MTBF, FIT")
        ranking = "Where inputs are ranges, the objective is a range too. This says which point of it counts."
        rankings = {value: text.capitalize() for value, text in words.RANKINGS.items()}
        self.choice("Judge ranges by", ("goal", "interval_ranking"), ranking, lambda: rankings)
        self.ownership = check_box(
            "Also work out the ownership cost",
            "Reports purchase, replacement, downtime and maintenance over the life, without optimising them.",
        )
        self.ownership.clicked.connect(self._toggle_ownership)
        self.form.addRow(self.ownership)
        for key, (label, hint) in _OWNERSHIP.items():
            self.line(label, ("goal", key), hint)
        self._asked = False
        document.replaced.connect(self._forget_request)
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        goal, objective, is_repaired = project.goal, project.objective, project.is_repaired
        optional = project.has_blocks and objective != "min_ownership_cost"
        self.ownership.setChecked(self._asked or project.has_ownership)
        owns = project.has_blocks and (not optional or self.ownership.isChecked())
        self.form.setRowVisible(self.ownership, optional)
        self.form.setRowVisible(self.warning, objective == "max_score")
        priced = not project.maximises_measure or owns
        self.show_row(("study",), project.has_blocks)
        self.show_row(("goal", "resource"), objective == "min_resource" or (priced and len(project.resources) > 1))
        label = self.form.labelForField(self.fields["goal", "resource"])
        label.setProperty("text", "Minimise" if objective == "min_resource" else "Cost column")
        self.show_row(("goal", "min_reliability"), project.study == "redundancy")
        self.show_row(("goal", "min_availability"), is_repaired)
        lives = (part.reliability for _, block in project.all_blocks() for part in block.candidates)
        has_probabilities = is_repaired and any(life is not None and not isinstance(life, Life) for life in lives)
        has_formulas = any(each.formula for each in project.resources)
        self.show_row(("mission_hours",), project.study == "redundancy" or has_formulas or has_probabilities)
        self.show_row(("goal", "interval_ranking"), any(Interval in forms for forms in forms_of(project)))
        by_year = goal.downtime_cost_per_year is not None
        applies = {
            "downtime_cost_per_hour": is_repaired and (goal.downtime_cost_per_hour is not None or not by_year),
            "downtime_cost_per_year": by_year or not is_repaired,
        }
        for key in _OWNERSHIP:
            saves = objective == "max_savings" and key in ("life_years", "discount_rate")
            self.show_row(("goal", key), (owns and applies.get(key, True)) or saves)

    def _change_study(self, study: StudyName) -> None:
        project = self.document.project
        with self.document.edit("Kind of Study") as editor:
            editor.put(("study",), study)
            if project.maximises_measure:
                editor.put(("goal", "objective"), STUDIES[study].objectives[0])

    def _objectives(self) -> dict[str, str]:
        project = self.document.project
        return {each: words.aim(with_goal(project, objective=each)) for each in project.kind.objectives}

    def _resources(self) -> dict[str, str]:
        return {resource.name: resource.name for resource in self.document.project.resources}

    def _toggle_ownership(self, asked: bool) -> None:
        self._asked = asked
        if not asked:
            with self.document.edit("Ownership Cost") as editor:
                for key in {"downtime_cost_per_year", self.document.project.kind.downtime_cost_key}:
                    editor.enter(("goal", key), "")
        self.refresh()

    def _forget_request(self) -> None:
        self._asked = False
        self.refresh()
