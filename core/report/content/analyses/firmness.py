"""The report's section for Sensitivity to Uncertain Data."""

from core.analysis.firmness import Firmness
from core.model import figures
from core.model.project import Project
from core.report.content.analyses.common import frequency_chart, frequency_table, stop_note
from core.report.document import Paragraph, Section


def section(project: Project, firm: Firmness) -> Section:
    note = (
        f"The uncertain inputs were drawn {figures.number(firm.draws)} times, and each draw was solved as if it "
        f"were known. The project's own answer was the best in {figures.number(firm.wins)} of them, "
        f"and in {figures.number(firm.without_design)} no design fitted. "
        "The figures in the table are for the project as it is stated."
    )
    table = frequency_table(project, "Designs that won a draw", firm.winners, firm.draws)
    elements = [*stop_note(firm), Paragraph(note), frequency_chart(firm.winners), table]
    return Section("Sensitivity to uncertain data", elements)
