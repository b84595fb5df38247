"""The commands and their flags."""

import argparse
from functools import partial
from typing import Any

from core.analysis.registry import ANALYSES
from core.model.studies import STUDIES
from core.solvers.registry import SOLVERS
from core.version import VERSION


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ninefold",
        usage="ninefold [PROJECT]\n       ninefold COMMAND ...",
        description="Finds and proves the best choice of parts and spares. With no command, it opens the window.",
        allow_abbrev=False,
        epilog="Exit status: 0 with a feasible design, 1 with none, 2 for bad input or a failed write.",
    )
    parser.add_argument("--version", action="version", version=f"Ninefold {VERSION}")
    subs = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", prog="ninefold", required=True)

    # A flag may not be shortened, or a new one could change what a script's short form means.
    add_parser = partial(subs.add_parser, allow_abbrev=False)

    def command(name: str, summary: str, solves: bool = True, prints: bool = True) -> argparse.ArgumentParser:
        sub = add_parser(name, help=summary, description=summary)
        sub.add_argument("project", metavar="PROJECT", help="a project file (JSON)")
        if solves:
            sub.add_argument("--solver", metavar="NAME", help=f"one of {', '.join(SOLVERS)}; by default the project's")
            sub.add_argument("--set", action="append", default=[], metavar="OPTION=VALUE", help="a solver's option")
            sub.add_argument("--seed", type=int, metavar="N", help="for whatever is drawn at random")
            seconds = "seconds in all, or inf; by default 60 a solve"
            sub.add_argument("--time-limit", type=float, metavar="S", help=seconds)
        if prints:
            sub.add_argument("--json", action="store_true", help="print one JSON value and nothing else")
        return sub

    listing = "with the exhaustive solver: list every design in a .csv or .tsv file"
    command("solve", "find the best design").add_argument("--list", metavar="FILE", help=listing)
    evaluate = command("evaluate", "score a design", solves=False)
    evaluate.add_argument("design", metavar="DESIGN", help="a JSON file with a design's lines, or a whole result")
    evaluate.add_argument("--seed", type=int, metavar="N", help="for limits that are judged by simulation")
    for analysis in ANALYSES.values():
        sub = command(analysis.name, analysis.summary[0].lower() + analysis.summary[1:])
        fields = dict(analysis.settings.model_fields)
        if analysis.name == "sweep":
            sub.add_argument("input", metavar="INPUT", help=fields.pop("input").description)
            sub.add_argument("words", metavar="VALUE", nargs="+", help=fields.pop("values").description)
        if analysis.name == "life":
            sub.add_argument("--at", action="append", metavar="HOURS", help=fields.pop("at").description)
        if analysis.takes_design:
            sub.add_argument("--design", metavar="FILE", help="a design's lines, or a result; by default the best")
        for key, field in fields.items():
            kind: dict[str, Any] = {"action": "store_true"} if field.annotation is bool else {"type": field.annotation}
            sub.add_argument(f"--{key.replace('_', '-')}", default=None, help=field.description, **kind)
    report = command("report", "solve, and write a report", prints=False)
    report.add_argument("-o", "--output", required=True, metavar="FILE", help="a .pdf, .html, .xlsx, .csv or .tsv file")
    report.add_argument("--paper", choices=["a4", "letter"], default="a4", help="of a PDF")
    words = "NAME", "SETTING=VALUE"
    report.add_argument("--study", action="append", default=[], nargs="+", metavar=words, help="add a study's findings")
    export = command("export", "write the component table as a parts list", solves=False, prints=False)
    export.add_argument("-o", "--output", required=True, metavar="FILE", help="a .csv, .tsv or .xlsx file")
    self_test = add_parser("self-test", help="solve the examples against their known answers, and write a report")
    self_test.add_argument("-o", "--output", default="ninefold-self-test.html", metavar="FILE", help="the report")
    add_parser("validate", help="print each model beside a textbook value or an independent method")
    _add_import(add_parser("import", help="turn a parts list into a project"))
    return parser


def _add_import(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("table", metavar="TABLE", help="a CSV, TSV, XLSX, XLS or ODS file with a row for each part")
    sub.add_argument("-o", "--output", required=True, metavar="PROJECT", help="the project file to write")
    sub.add_argument("--study", choices=list(STUDIES), help="availability is for equipment that is repaired")
    sub.add_argument("--mission-hours", type=float, metavar="H", help="a mission needs it with an MTBF or a rate")
    sub.add_argument("--limit", action="append", default=[], metavar="RESOURCE=VALUE", help="such as cost=7000")
    sub.add_argument("--rate-unit", choices=["fpmh", "fit", "hour", "year"], help="of a failure rate that states none")
    sub.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="where the file leaves it open: . or ,")
    sub.add_argument("--encoding", metavar="NAME", help="of a text file that is not Unicode or Windows-1252")
    sub.add_argument("--sheet", metavar="NAME", help="by default the one that looks most like a parts list")
    roles = "a role, ROLE:UNIT, or a resource's name"
    sub.add_argument("--column", action="append", default=[], metavar="HEADER=ROLE", help=roles)
    sub.add_argument("--groups", choices=["alternatives", "required"], help="what rows that share a block are")
    sub.add_argument("--hidden", choices=["read", "skip"], help="what becomes of a workbook's hidden rows")
    sub.add_argument("--allow-blanks", action="store_true", help="leave blank cells empty, to be filled in later")
