"""Ninefold's entry point: one command, or else the window."""

import gc
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.report.document import Report


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments` it is the whole program: it reads the process's own, and may end the process."""
    if arguments is None:
        # Both shorten the start: the threads of BLAS spin as it loads, and the libraries' objects are no garbage.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(200_000)
    status = _run(sys.argv[1:] if arguments is None else arguments)
    others = (thread for thread in threading.enumerate() if thread is not threading.current_thread())
    if arguments is None and any(not thread.daemon for thread in others):
        # Python would wait for a stopped HiGHS to notice. As a daemon, HiGHS would crash the interpreter's shutdown.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(status)
    if arguments is None:
        gc.freeze()  # or the end would walk every object once more
    return status


def _run(arguments: Sequence[str]) -> int:
    from core import cli

    if cli.is_command(arguments):
        return cli.run(arguments, _to_pdf)

    from gui.desktop import why_no_window

    if reason := why_no_window():
        print(f"ninefold: {reason}", file=sys.stderr)
        print(
            'The commands work without a window, such as "ninefold solve PROJECT". See "ninefold --help".',
            file=sys.stderr,
        )
        return cli.BAD_INPUT

    from gui.application import run_window

    return run_window(arguments[0] if arguments else None)


def _to_pdf(report: "Report", paper: str) -> bytes:
    from core import InputError
    from gui.desktop import missing_packages

    if packages := missing_packages("offscreen"):
        raise InputError(f"a PDF needs these system packages: {' '.join(packages)}")

    from gui.jobs.pdf import to_pdf

    return to_pdf(report, paper)


if __name__ == "__main__":
    sys.exit(main())
