"""Ninefold's engine. What is named here is its public interface; it imports no Qt."""

from core.analysis.comparison import compare, compare_methods
from core.analysis.firmness import firmness
from core.analysis.front import front
from core.analysis.improvement import improvements
from core.analysis.monte_carlo import simulate
from core.analysis.repeats import repeat
from core.analysis.run import Run
from core.analysis.solving import evaluate, solve
from core.analysis.sweep import sweep
from core.files.parts_lists import import_parts
from core.files.parts_lists.writing import export_parts
from core.files.project_file import load, save
from core.model.faults import InputError
from core.model.project import Project
from core.problem.result import Progress, Result
from core.solvers.search import Monitor
from core.version import VERSION as __version__

__all__ = [
    "InputError",
    "Monitor",
    "Progress",
    "Project",
    "Result",
    "Run",
    "__version__",
    "compare",
    "compare_methods",
    "evaluate",
    "export_parts",
    "firmness",
    "front",
    "import_parts",
    "improvements",
    "load",
    "repeat",
    "save",
    "simulate",
    "solve",
    "sweep",
]
