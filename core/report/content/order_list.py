"""What to buy, as plain rows."""

from core.files.sheets.sheet import Value
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.content.answer import verdict
from core.report.content.studies import presentation


def order_list(project: Project, result: Result) -> list[list[Value]]:
    """Gives a full row for each part to buy, with no groups or totals, so that the rows can be sorted and summed.

    Its count is the number to buy.
    """
    titles, shown = words.resource_titles(project), presentation(project)
    columns = shown.order_columns(result)
    header: list[Value] = [*shown.line_titles, "Count", *columns]
    header += [*(f"{title}, each" for title in titles), *(f"{title}, total" for title in titles), "Status"]
    status = ". ".join(filter(None, [verdict(result).text, result.message]))
    rows = [header]
    for line in result.design:
        if line.part is not None:
            own = ("" if (value := read(line)) is None else value for read in columns.values())
            rows.append([line.block, line.part, line.to_buy, *own, *line.unit_use.values(), *line.use.values(), status])
    return rows if result.design else [header, [*[""] * (len(header) - 1), status]]
