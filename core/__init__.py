"""Ninefold's engine. What is named here is its public interface; it imports no Qt."""

from core.analysis.solving import evaluate, solve
from core.files.project_file import load, save
from core.model.faults import InputError
from core.model.project import Project
from core.problem.result import Progress, Result
from core.solvers.search import Monitor
from core.version import VERSION as __version__

__all__ = ["InputError", "Monitor", "Progress", "Project", "Result", "__version__", "evaluate", "load", "save", "solve"]
