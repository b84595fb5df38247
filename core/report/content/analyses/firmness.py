"""Sensitivity to Uncertain Data."""

from typing import Annotated

from pydantic import Field

from core.analysis.firmness import Firmness, firmness, is_uncertain
from core.model import figures
from core.model.base import Count, Model, about
from core.model.project import Project
from core.report.content.analyses.analysis import Analysis, Findings, Request
from core.report.content.analyses.common import frequency_chart, frequency_table, stop_note
from core.report.document import Paragraph, Section


class FirmnessSettings(Model):
    draws: Annotated[Count, Field(ge=1, le=100_000), about("Draws", "Each is solved anew.")] = 200


def _carry_out(request: Request, settings: FirmnessSettings) -> Findings:
    firm = firmness(request.project, settings.draws, run=request.run)
    return Findings(firm, _section(request.project, firm))


def _section(project: Project, firm: Firmness) -> Section:
    note = (
        f"The uncertain inputs were drawn {figures.number(firm.draws)} times, and each draw was solved as if it "
        f"were known. The project's own answer was the best in {figures.number(firm.wins)} of them, "
        f"and in {figures.number(firm.without_design)} no design fitted. "
        "The figures in the table are for the project as it is stated."
    )
    table = frequency_table(project, "Designs that won a draw", firm.winners, firm.draws)
    return Section(
        "Sensitivity to uncertain data", [*stop_note(firm), Paragraph(note), frequency_chart(firm.winners), table]
    )


def _misfit(project: Project) -> str | None:
    if is_uncertain(project):
        return None
    return f"it needs an uncertain input, such as {project.kind.uncertain_example} or a cost of 1200 ± 100"


ANALYSIS = Analysis(
    "firmness",
    "Sensitivity to Uncertain Data",
    "Draw the uncertain inputs many times, and see which design wins",
    _carry_out,
    FirmnessSettings,
    misfit=_misfit,
)
