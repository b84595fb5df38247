"""What is wanted. Only what the objective needs is on show."""

from core.model.project import OBJECTIVES
from core.model.quantities import Interval
from core.model.variants import with_goal
from core.report import words
from gui.document.document import Document
from gui.panels.bound import BoundForm
from gui.widgets.controls import Text, check_box

_OWNERSHIP = {
    "life_years": ("Life (years)", "How long the system will be owned."),
    "discount_rate": ("Discount rate", "The yearly rate at which future money loses worth: 0.06 or 6%."),
    "downtime_cost_per_year": ("Downtime cost/year", "What a whole year out of service would cost."),
    "maintenance_cost_per_year": ("Maintenance/year", "The same for every design."),
    "replacement_factor": ("Replacement factor", "The cost of replacing a failed block, as a multiple of its price."),
}


class GoalForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.line("Title", ("title",), "The study's name, for the report.", "Title of the study", wide=True)
        self.line("Notes", ("notes",), "What the reader of the report should know.", "Notes for the report", wide=True)
        self.choice("Objective", ("goal", "objective"), "What makes one design better than another.", self._objectives)
        self.warning = Text(words.SCORE_WARNING, "warning")
        self.form.addRow(self.warning)
        self.choice("Resource", ("goal", "resource"), "The resource that holds the price.", self._resources)
        floor = "Designs below this system reliability are ruled out: 0.99 or 99%."
        self.line("Least reliability", ("goal", "min_reliability"), floor, "none")
        mission = (
            "How long the system must run. It turns an MTBF or a failure rate into a reliability. A year is 8760 h."
        )
        self.line("Mission time (h)", ("mission_hours",), mission, "for MTBF, FIT")
        ranking = "Where inputs are ranges, the objective is a range too. This says which point of it counts."
        rankings = {value: text.capitalize() for value, text in words.RANKINGS.items()}
        self.choice("Rank ranges by", ("goal", "interval_ranking"), ranking, lambda: rankings)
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
        objective, is_redundancy = project.objective, project.study == "redundancy"
        optional = is_redundancy and objective != "min_ownership_cost"
        self.ownership.setChecked(self._asked or project.has_ownership)
        owns = is_redundancy and (not optional or self.ownership.isChecked())
        self.form.setRowVisible(self.ownership, optional)
        self.form.setRowVisible(self.warning, objective == "max_score")
        priced = objective != "max_reliability" or owns
        self.show_row(("goal", "resource"), objective == "min_resource" or (priced and len(project.resources) > 1))
        label = self.form.labelForField(self.fields["goal", "resource"])
        label.setProperty("text", "Least of" if objective == "min_resource" else "Price is in")
        self.show_row(("goal", "min_reliability"), is_redundancy)
        self.show_row(("mission_hours",), is_redundancy or any(each.formula for each in project.resources))
        self.show_row(("goal", "interval_ranking"), any(Interval in forms for forms in words.uncertain_forms(project)))
        for key in _OWNERSHIP:
            self.show_row(
                ("goal", key), owns or (objective == "max_savings" and key in ("life_years", "discount_rate"))
            )

    def _objectives(self) -> dict[str, str]:
        project = self.document.project
        return {each: words.aim(with_goal(project, objective=each)) for each in OBJECTIVES[project.study]}

    def _resources(self) -> dict[str, str]:
        return {resource.name: resource.name for resource in self.document.project.resources}

    def _toggle_ownership(self, asked: bool) -> None:
        self._asked = asked
        if not asked:
            with self.document.edit("Ownership Cost") as editor:
                editor.enter(("goal", "downtime_cost_per_year"), "")
        self.refresh()

    def _forget_request(self) -> None:
        self._asked = False
        self.refresh()
