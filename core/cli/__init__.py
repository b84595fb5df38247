"""The command line."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from core.analysis.run import NoDesignError
from core.cli import commands
from core.cli.parser import build_parser
from core.model.faults import InputError
from core.report.document import Report
from core.report.text import harmless

BAD_INPUT = 2


def is_command(arguments: Sequence[str]) -> bool:
    """Anything but nothing, or one file to open. A bare word that names no file is taken for a mistyped command."""
    if len(arguments) != 1:
        return bool(arguments)
    word = arguments[0]
    return word in commands.COMMANDS or word.startswith("-") or not (Path(word).suffix or os.path.lexists(word))


def run(arguments: Sequence[str], to_pdf: Callable[[Report, str], bytes]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows would write a file or a pipe in a code page that lacks signs such as the minus of "1 − 1e-15".
            stream.reconfigure(encoding="utf-8" if os.name == "nt" else None, errors="replace")
    parsed = build_parser().parse_args(arguments, argparse.Namespace(to_pdf=to_pdf))
    try:
        return 0 if parsed.run(parsed) else 1
    except InputError as error:
        print(*map(harmless, f"ninefold: {error}".splitlines()), sep="\n", file=sys.stderr)
        return 1 if isinstance(error, NoDesignError) else BAD_INPUT
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants.
        with suppress(BrokenPipeError):
            sys.stdout.close()
        return 0
