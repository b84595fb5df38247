"""The command line."""

import argparse
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from core.analysis.run import NoDesignError
from core.cli import commands
from core.cli.parser import build_parser
from core.cli.streams import guarded_streams, tell
from core.model.faults import InputError
from core.report.document import Report
from core.report.formats.text import harmless

BAD_INPUT = 2
INTERRUPTED = 130


def is_command(arguments: Sequence[str]) -> bool:
    """Says whether the arguments are for the command line, and not none or one file for the window to open.

    A bare word that names no file is taken for a mistyped command.
    """
    if len(arguments) != 1:
        return bool(arguments)
    word = arguments[0]
    return word in commands.COMMANDS or word.startswith("-") or not (Path(word).suffix or os.path.lexists(word))


def run(arguments: Sequence[str], to_pdf: Callable[[Report, str], bytes]) -> int:
    try:
        with guarded_streams():
            parsed = build_parser().parse_args(arguments, argparse.Namespace(to_pdf=to_pdf))
            return 0 if commands.COMMANDS[parsed.command](parsed) else 1
    except InputError as error:
        tell("\n".join(map(harmless, f"ninefold: {error}".splitlines())))
        return 1 if isinstance(error, NoDesignError) else BAD_INPUT
    except KeyboardInterrupt:
        tell("ninefold: interrupted")
        return INTERRUPTED
