"""Finds and proves the best choice of parts and spares. It imports no Qt."""

from core import *  # noqa: F403
from core import __all__ as __all__
