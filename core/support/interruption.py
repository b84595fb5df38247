"""Lets long arithmetic be stopped by whoever called it, without every function between them knowing."""

import gc
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Value = TypeVar("Value")

_checks: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("checks", default=())


def checkpoint() -> None:
    """Runs the caller's checks, which raise an error to stop the work. Every loop that can run long calls it."""
    for check in _checks.get():
        check()


def waiting_for(work: Callable[[], Value]) -> Value:
    """Makes one long call on another thread, so that the wait can be stopped. The call itself then runs on."""
    outcome: Future[Value] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    (thread := threading.Thread(target=run, daemon=True)).start()
    while thread.is_alive():
        checkpoint()
        thread.join(0.02)
    return outcome.result()


@contextmanager
def without_collecting() -> Iterator[None]:
    """Turns off the garbage collector, for work that makes many objects and no garbage."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def checked_by(check: Callable[[], None]) -> Iterator[None]:
    """Adds a check for `checkpoint` to run, within the `with` block and on this thread alone."""
    token = _checks.set((*_checks.get(), check))
    try:
        yield
    finally:
        _checks.reset(token)
