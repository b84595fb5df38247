"""Lets a site qualify its installation: the examples against their known answers, and each file format."""

import math
import platform
import tempfile
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

import resources
from core.analysis.solving import solve
from core.files.outputs import REPORT
from core.files.parts_lists import import_parts
from core.files.parts_lists.writing import export_parts
from core.files.project_file import load, save
from core.files.sheets.sheet import Value
from core.model.faults import InputError
from core.report.content.assembly import build_report
from core.report.document import Cell, Facts, Paragraph, Report, Section, Table
from core.report.formats.writing import write_report
from core.version import VERSION

# Expected, found, and whether they agree.
Finding = tuple[str, str, bool]
_OTHER_SOLVERS = {"milp": "fyffe-170", "dp": "fyffe-170", "exhaustive": "ownership-5", "ga": "ownership-5"}


def run_self_test(to_pdf: Callable[[Report], bytes]) -> tuple[Report, bool]:
    checks = {name: partial(_solved, name, "auto") for name in resources.known_answers()}
    checks |= {f"{name} by {solver}": partial(_solved, name, solver) for solver, name in _OTHER_SOLVERS.items()}
    with _scratch_folder() as folder:
        checks["saving, exporting and importing"] = partial(_round_trip, Path(folder))
        for suffix in REPORT.formats:
            checks[f"a {suffix} report"] = partial(_written, Path(folder, f"report{suffix}"), to_pdf)
        findings = {name: _attempt(check) for name, check in checks.items()}
    failures = sum(not agrees for _, _, agrees in findings.values())
    rows = [
        [Cell(name), Cell(expected), Cell(found), Cell("pass", tone="good") if agrees else Cell("FAIL", tone="bad")]
        for name, (expected, found, agrees) in findings.items()
    ]
    table = Table("Checks", ["Check", "Expected", "Found", "Result"], rows)
    site = {"Program": f"Ninefold {VERSION}", "System": platform.platform(), "Computer": platform.node()}
    facts = Facts([(name, Cell(text)) for name, text in site.items()])
    verdict = Paragraph(f"{len(rows) - failures} passed, {failures} failed", "bad" if failures else "good", strong=True)
    plain_rows: list[list[Value]] = [list(table.headers)]
    plain_rows += [[cell.text for cell in row] for row in rows]
    sections = [Section("Result", [facts, table, verdict])]
    return Report("Ninefold self-test", f"{datetime.now():%Y-%m-%d %H:%M}", sections, plain_rows), not failures


def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    try:
        return tempfile.TemporaryDirectory()
    except OSError:
        raise InputError("cannot be written: is the disk full?", source="the temporary folder") from None


def _attempt(check: Callable[[], Finding]) -> Finding:
    try:
        return check()
    except Exception as error:  # a broken installation can fail in any way, and the report should say how
        return "no error", f"{type(error).__name__}: {error}", False


def _solved(name: str, solver: str) -> Finding:
    answer, result = resources.known_answers()[name], solve(load(resources.example_path(name)), solver)
    status = "feasible" if solver == "ga" else answer["status"]
    key = next((key for key in ("unreliability", "unavailability", "objective") if key in answer), None)
    if key is None or not result.has_design:
        return status, result.status, result.status == status
    found = getattr(result, key)
    agrees = result.status == status and math.isclose(found, answer[key], rel_tol=1e-9 if status == "optimal" else 1e-6)
    return f"{status}, {key} {answer[key]:.7g}", f"{result.status}, {found:.7g}", agrees


def _round_trip(folder: Path) -> Finding:
    project = load(resources.example_path("cooling-plant"))
    save(project, folder / "project.ninefold")
    export_parts(load(folder / "project.ninefold"), folder / "parts.xlsx")
    is_same = import_parts(folder / "parts.xlsx").project.system.blocks == project.system.blocks
    return "the same table", "the same table" if is_same else "another table", is_same


def _written(path: Path, to_pdf: Callable[[Report], bytes]) -> Finding:
    project = load(resources.example_path("cooling-plant"))
    write_report(build_report(project, solve(project)), path, to_pdf)
    return "a file", f"{path.stat().st_size:,} bytes", path.stat().st_size > 300
