"""Finds and proves the best choice of parts and spares. It imports no Qt.

The engine loads when one of its names is first used, so that the command can prepare for it.
"""

TYPE_CHECKING = False  # as in typing, which a file in the user's folder could replace at this point

if TYPE_CHECKING:
    from core import *  # noqa: F403
    from core import __all__ as __all__
else:

    def __getattr__(name: str) -> object:
        if name in ("__all__", "__version__") or not name.startswith("_"):
            from ninefold.own_packages import import_engine

            engine = import_engine()
            if name in ("__all__", *engine.__all__):
                return getattr(engine, name)
        raise AttributeError(f"module 'ninefold' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*globals(), *__getattr__("__all__")]
