"""Ninefold's engine. What is named here is its public interface, and its modules are not. It imports no Qt."""

from core.analysis.comparison import Comparison, compare, compare_methods
from core.analysis.cut_sets import Cuts, cuts
from core.analysis.firmness import Firmness, firmness
from core.analysis.front import Front, front
from core.analysis.improvement import Advice, improve
from core.analysis.life_curves import Life, life
from core.analysis.repeats import Repeats, repeat
from core.analysis.run import Run
from core.analysis.simulating import Simulation, simulate
from core.analysis.solving import evaluate, solve
from core.analysis.sweep import Sweep, sweep
from core.files.parts_lists import import_parts
from core.files.parts_lists.writing import export_parts
from core.files.project_file import load, save
from core.model.faults import InputError
from core.model.project import Project
from core.problem.result import Line, Progress, Result
from core.solvers.search import Monitor
from core.version import VERSION as __version__

__all__ = [
    "Advice",
    "Comparison",
    "Cuts",
    "Firmness",
    "Front",
    "InputError",
    "Life",
    "Line",
    "Monitor",
    "Progress",
    "Project",
    "Repeats",
    "Result",
    "Run",
    "Simulation",
    "Sweep",
    "__version__",
    "compare",
    "compare_methods",
    "cuts",
    "evaluate",
    "export_parts",
    "firmness",
    "front",
    "import_parts",
    "improve",
    "life",
    "load",
    "repeat",
    "save",
    "simulate",
    "solve",
    "sweep",
]
