"""Ninefold's entry point: one command, or else the window."""

# What is imported here loads before Ctrl+C is handled, so it is kept to the least.
import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from core.report.document import Report

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments` it is the whole program: it reads the process's own, and may end the process."""
    if arguments is not None:
        return _command(arguments) if _is_command(arguments) else _window(arguments)
    leave_on_interrupt()
    _prepare_process()
    if _is_command(arguments := sys.argv[1:]):
        if signal.getsignal(signal.SIGINT) is _leave_at_once:  # a command tidies up after itself
            signal.signal(signal.SIGINT, signal.default_int_handler)
        status = _command(arguments)
        leave_on_interrupt()
    else:
        status = _window(arguments)
    _end_process(status)
    return status


def leave_on_interrupt() -> None:
    """Makes Ctrl+C end the process at once. An import could swallow a KeyboardInterrupt, or crash on it."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _leave_at_once)


def _leave_at_once(*_: object) -> None:
    with suppress(OSError):
        os.write(2, b"ninefold: interrupted\n")
    os._exit(_INTERRUPTED)


def _prepare_process() -> None:
    from ninefold.own_packages import prefer_own_packages

    prefer_own_packages()
    # Both shorten the start: the threads of BLAS spin as it loads, and the libraries' objects are no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)


def _end_process(status: int) -> None:
    import threading

    if any(not thread.daemon for thread in threading.enumerate() if thread is not threading.current_thread()):
        # Python would wait for a stopped HiGHS to notice. As a daemon, HiGHS would crash the interpreter's shutdown.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(status)
    gc.freeze()  # or the end would walk every object once more


def _is_command(arguments: Sequence[str]) -> bool:
    from core import cli

    return cli.is_command(arguments)


def _command(arguments: Sequence[str]) -> int:
    from core import cli

    return cli.run(arguments, _to_pdf)


def _window(arguments: Sequence[str]) -> int:
    from core.cli import BAD_INPUT
    from gui.desktop import why_no_window

    if reason := why_no_window():
        print(f"ninefold: {reason}", file=sys.stderr)
        print(
            'The commands work without a window, such as "ninefold solve PROJECT". See "ninefold --help".',
            file=sys.stderr,
        )
        return BAD_INPUT

    from gui.application import run_window

    return run_window(arguments[0] if arguments else None)


def _to_pdf(report: "Report", paper: str) -> bytes:
    from core import InputError
    from gui.desktop import missing_packages

    if packages := missing_packages("offscreen"):
        raise InputError(f"a PDF needs these system packages: {' '.join(packages)}")

    from gui.jobs.pdf import to_pdf

    return to_pdf(report, paper)
