"""What Check by Simulation says of a repaired plant."""

from collections.abc import Callable

from core.analysis.simulating import Simulation
from core.analysis.simulating.estimates import Estimate
from core.analysis.simulating.plant import FEWEST_OUTAGES, MOST_FAILURES, PlantYears
from core.model import figures
from core.model.project import Project
from core.model.quantities import AgeingLife
from core.report import words
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Series, Table


def agreement(estimate: Estimate, leeway: float = 0) -> Cell:
    agrees = abs(estimate.simulated - estimate.computed) <= 4 * estimate.standard_error + leeway
    return Cell("within 4 standard errors", tone="good") if agrees else Cell("they differ", tone="bad")


def plant_elements(project: Project, simulation: Simulation, plant: PlantYears) -> list[Element]:
    note = (
        f"{figures.number(plant.years)} years of failures, orders and repairs were played out, and the system had "
        f"{figures.plural(plant.outages, 'outage')}. Lives follow their stated laws, and repair and lead times are "
        "exponential. Any interval stands at its worst end."
    )
    if simulation.complete and plant.years < simulation.trials:
        note += f" More years would have held over {figures.number(MOST_FAILURES)} unit failures."
    elements: list[Element] = [Paragraph(note)]
    is_rare = plant.outages < FEWEST_OUTAGES
    if is_rare or plant.too_rare:
        whose = "The system's outages" if is_rare else f"Outages due to {', '.join(plant.too_rare[:5])}"
        warning = f"{whose} are too rare to see in so many years, so this run cannot confirm the computed figures."
        elements.append(Paragraph(warning, "warning"))
    elements.append(_estimates(plant, is_rare))
    if not is_rare:
        elements += [*_ageing(project, simulation, plant), _bad_years(plant), _bad_years_chart(plant)]
    return elements


def _estimates(plant: PlantYears, is_rare: bool) -> Table:
    shown: dict[str, tuple[Estimate, Callable[[float], Cell]]] = {
        "Downtime a year": (plant.downtime_hours_per_year, words.duration_cell),
        "Outages a year": (plant.outages_per_year, lambda value: Cell(figures.three_digits(value), value)),
    }
    rows = []
    for name, (each, cell) in shown.items():
        verdict = Cell("too rare to tell", tone="warning") if is_rare else agreement(each)
        rows.append([Cell(name), *map(cell, (each.computed, each.simulated, each.standard_error)), verdict])
    return Table("Computed and simulated", ["Figure", "Computed", "Simulated", "Standard error", "Agreement"], rows)


def _ageing(project: Project, simulation: Simulation, plant: PlantYears) -> list[Paragraph]:
    used = {(line.block, line.part) for line in simulation.result.design}
    parts = (part for _, block in project.all_blocks() for part in block.parts if (block.name, part.name) in used)
    if not any(isinstance(part.reliability, AgeingLife) for part in parts):
        return []
    hours = plant.downtime_hours_per_year
    excess = hours.computed - hours.simulated
    opening = "The computed figures take each Weibull, gamma or lognormal life by its mean."
    if abs(excess) <= 2 * hours.standard_error:
        bound = figures.duration(abs(excess) + 2 * hours.standard_error)
        return [Paragraph(f"{opening} No effect of that shows here: it is less than about {bound} of downtime a year.")]
    effect = f"{figures.duration(abs(excess))} a year, give or take {figures.duration(hours.standard_error)}"
    if excess > 0:
        return [Paragraph(f"{opening} That overstates the downtime by {effect}.")]
    return [Paragraph(f"{opening} That understates the downtime by {effect}.", "warning")]


def _bad_years(plant: PlantYears) -> Table:
    rows = [
        [Cell(f"1 year in {figures.number(odds)}"), words.duration_cell(hours) if hours else Cell("none", 0)]
        for odds, hours in plant.one_year_in.items()
    ]
    if plant.bad_years:
        rows.append([Cell(f"The worst of {figures.number(plant.years)}"), words.duration_cell(plant.bad_years[-1][0])])
    title = f"How bad is a bad year? {figures.percent(plant.clean_years)} have no downtime"
    return Table(title, ["Year", "Downtime, or more"], rows)


def _bad_years_chart(plant: PlantYears) -> Chart:
    series = Series("Years", [hours for hours, _ in plant.bad_years], [share for _, share in plant.bad_years])
    marks = [Mark("mean", "x", plant.downtime_hours_per_year.simulated)]
    x_title, y_title = "Downtime in a year (h)", "Share of years that reach it"
    return Chart("The spread of a year's downtime", x_title, y_title, [series], log_y=True, marks=marks)
