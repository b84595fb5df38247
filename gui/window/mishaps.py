"""What happens on an error that nobody foresaw: it is logged and explained, and the window goes on."""

import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from core.version import VERSION
from gui.document.recovery import Recovery, data_folder
from gui.widgets.prompts import ask


class Mishaps:
    """The handler for `sys.excepthook`, which logs and explains an unforeseen error."""

    def __init__(self, recovery: Recovery) -> None:
        self.recovery = recovery
        self._is_showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        log = data_folder() / "errors.log"
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8", errors="replace") as stream:
                print(f"{datetime.now():%Y-%m-%d %H:%M:%S} Ninefold {VERSION}", file=stream)
                traceback.print_exception(kind, error, trace, file=stream)
        if self._is_showing:
            return
        self._is_showing = True
        try:
            self.recovery.write()
            text = (
                "Something went wrong inside Ninefold, and the last step was not carried out. "
                "Your project is unharmed, and you can still save it."
                f"\n\n{kind.__name__}: {error}\n\nThe details are in {log}"
            )
            ask(self.recovery.files.window, "Unexpected error", text)
        finally:
            self._is_showing = False
