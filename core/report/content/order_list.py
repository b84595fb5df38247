"""What to buy, as plain rows."""

from collections.abc import Callable
from operator import attrgetter

from core.files.sheets.sheet import Value
from core.model.project import Project
from core.problem.result import Line, Range, Result
from core.report import words
from core.report.content.answer import verdict


def order_list(project: Project, result: Result) -> list[list[Value]]:
    """A full row for each part, with no groups or totals among them, so that it can be sorted and summed.

    Its count is the number to buy.
    """
    titles, columns = words.resource_titles(project), _own_columns(project, result)
    header: list[Value] = [
        *(("Block", "Part") if project.has_blocks else ("Component", "Challenger")),
        "Count",
        *columns,
    ]
    header += [*(f"{title}, each" for title in titles), *(f"{title}, total" for title in titles), "Status"]
    status = " ".join(filter(None, [verdict(result).text + "." * bool(result.message), result.message]))
    rows = [header]
    for line in result.design:
        if line.part is not None:
            own = ("" if (value := read(line)) is None else value for read in columns.values())
            rows.append([line.block, line.part, line.to_buy, *own, *line.unit_use.values(), *line.use.values(), status])
    return rows if result.design else [header, [*[""] * (len(header) - 1), status]]


def _own_columns(project: Project, result: Result) -> dict[str, Callable[[Line], Value | None]]:
    if not project.has_blocks:
        keys = {"Saving a year": "yearly_saving", "Payback (years)": "payback_years", "Benefit": "benefit"}
        return {title: attrgetter(key) for title, key in keys.items()}
    columns: dict[str, Callable[[Line], Value | None]] = {}
    if project.is_repaired:
        columns["Installed"] = lambda line: line.count * (line.copies or 1)
        columns["In stock"] = lambda line: (line.stock or 0) * (line.copies or 1)
    if any(line.copies for line in result.design):
        columns["Trains"] = lambda line: line.copies or 1
    columns["Redundancy"] = attrgetter("redundancy")
    if not project.is_repaired:
        columns["Unit reliability"] = attrgetter("unit_reliability")
    columns[f"Block {project.measure}"] = lambda line: result.blocks[line.block].works
    if result.works_range and not project.is_repaired:
        columns |= _range_columns("Unit reliability", attrgetter("unit_reliability_range"))
    if result.works_range:
        columns |= _range_columns(f"Block {project.measure}", lambda line: result.blocks[line.block].works_range)
    if project.is_repaired:
        columns["Share of downtime"] = lambda line: result.blocks[line.block].downtime_share
    return columns


def _range_columns(title: str, read: Callable[[Line], Range | None]) -> dict[str, Callable[[Line], Value | None]]:
    return {
        f"{title}, worst case": lambda line: min(read(line) or (), default=None),
        f"{title}, best case": lambda line: max(read(line) or (), default=None),
    }
