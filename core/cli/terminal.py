"""Progress and Ctrl+C on a terminal."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from core.model import figures
from core.problem.result import Progress
from core.solvers.search import Monitor


@contextmanager
def watching() -> Iterator[Monitor]:
    """Gives a monitor that shows a progress bar for long work, and that Ctrl+C stops."""
    monitor = Monitor()
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, lambda *_: monitor.stop()))
        if sys.stderr and sys.stderr.isatty():
            from tqdm import tqdm

            layout = "{percentage:3.0f}%|{bar}| {elapsed} {desc}"
            bar = stack.enter_context(tqdm(total=1, delay=0.5, leave=False, miniters=0, bar_format=layout))

            def show(progress: Progress) -> None:
                best = "" if progress.best is None else f"best {figures.amount(progress.best)}"
                gap = "" if progress.gap is None else f", gap {figures.percent(progress.gap)}"
                bar.set_description_str(best + gap, refresh=False)
                bar.update(progress.done - bar.n)

            monitor.on_progress = show
        yield monitor
