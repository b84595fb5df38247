"""Ninefold's entry point: one command, or else the window."""

import sys
from collections.abc import Sequence

from core import InputError, cli
from core.report.document import Report


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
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


def _to_pdf(report: Report, paper: str) -> bytes:
    from gui.desktop import missing_packages

    if packages := missing_packages("offscreen"):
        raise InputError(f"a PDF needs these system packages: {' '.join(packages)}")

    from gui.pdf import to_pdf

    return to_pdf(report, paper)


if __name__ == "__main__":
    sys.exit(main())
