"""Calls into the native code, each in a worker process of its own while it lasts.

An abort in COIN-OR or a failed allocation cannot be caught where it happens, but here it is only
the end of a worker. A worker that had a small task waits for the next, which spares the start.
"""

import atexit
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias

from . import _native, _worker
from ._errors import InputError, NotPlanar, SolveError, Undecided

Source: TypeAlias = tuple[dict[str, tuple[str, bytes]], list[tuple[str, str | None]]]
"""The name and the contents of the file in each role, and the flags that say how to read them."""

_ERRORS = {"input": InputError, "not planar": NotPlanar, "undecided": Undecided}

# A worker is not kept after a task this long, as it would keep the memory.
_SMALL_TASK_SECONDS = 0.25
# How soon an interrupt is noticed that no signal has delivered to this thread.
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Effort:
    """The limits of a search. `watcher` is told the phase, the value and the bound."""

    deadline: float | None
    threads: int
    seed: int
    watcher: Callable[[str, int, int | None], object] | None


class _Worker:
    def __init__(self) -> None:
        self.channel, far_end = socket.socketpair()
        self.channel.setblocking(True)
        far_end.setblocking(True)
        self.process: subprocess.Popen[bytes] | None = None
        python = sys.executable or ""
        if getattr(sys, "frozen", False) or "python" not in os.path.basename(python).lower():
            # A program that embeds Python may have none to start.
            threading.Thread(target=self._serve_here, args=[far_end], daemon=True).start()
            return
        # Ctrl-C goes to the terminal's whole group of processes. The worker inherits this mask.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            with far_end:
                command, stdin = [python, "-S", _worker.__file__], far_end.fileno()
                self.process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    @staticmethod
    def _serve_here(channel: socket.socket) -> None:
        with channel:
            _worker.serve(_native, channel.fileno())

    def is_alive(self) -> bool:
        return self.process is None or self.process.poll() is None

    def stop(self) -> None:
        """Asks for the best result so far."""
        with suppress(OSError):
            self.channel.shutdown(socket.SHUT_WR)

    def kill(self) -> None:
        self.stop()
        if self.process is not None:
            self.process.kill()

    def close(self) -> int:
        """Ends the worker, and returns its status."""
        self.kill()
        self.channel.close()
        return 0 if self.process is None else self.process.wait()


_idle: list[_Worker] = []


def _hire() -> _Worker:
    with suppress(IndexError):
        while not (worker := _idle.pop()).is_alive():
            worker.close()
        return worker
    return _Worker()


@atexit.register
def _dismiss() -> None:
    while _idle:
        _idle.pop().close()


def _disown() -> None:
    """The workers of a process are not those of its fork."""
    for worker in _idle:
        worker.channel.close()
        worker.is_alive()
    _idle.clear()


os.register_at_fork(after_in_child=_disown)


class _Task(threading.Thread):
    """Talks to a worker. It is a thread, so that no KeyboardInterrupt can cut a message in two."""

    def __init__(self, request: Any) -> None:
        super().__init__(daemon=True)
        self.request = request
        self.worker: _Worker | None = None
        self.is_sent = False
        self.is_abandoned = False
        self.news: SimpleQueue[Any] = SimpleQueue()
        self.outcome: tuple[str, Any] | None = None

    def run(self) -> None:
        try:
            self.outcome = self._exchange()
        except BaseException as error:
            self.outcome = "failed", ("crash", f"cannot run the solver: {error!r}")
        self.news.put(None)

    def wait(self, watcher: Callable[..., object] | None) -> tuple[str, Any]:
        """Passes the progress on in the caller's thread, until there is an outcome."""
        while self.outcome is None or not self.news.empty():
            try:
                state = self.news.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            if state and watcher:
                watcher(*state)
        return self.outcome

    def _exchange(self) -> tuple[str, Any]:
        worker = self.worker = _hire()
        try:
            _worker.send(worker.channel.fileno(), self.request)
            self.is_sent = True
            while not self.is_abandoned:
                kind, content = _worker.receive(worker.channel.fileno())
                if kind != "progress":
                    return kind, content
                self.news.put(content)
        except (EOFError, OSError):
            pass
        return "failed", ("crash", _ending(worker.close()))


def _ending(status: int) -> str:
    if status >= 0:
        return f"the solver's process ended with status {status}"
    cause = signal.strsignal(-status)
    hint = "; it may have run out of memory" if -status in (signal.SIGKILL, signal.SIGABRT) else ""
    return f"the solver's process ended by signal {-status} ({cause}){hint}"


def call(
    source: Source, method: str, *arguments: Any, effort: Effort | None = None
) -> dict[str, Any]:
    """Runs a method of `_native.Input`.

    With an `effort`, the first Ctrl-C or a StopIteration from its watcher ends the search early,
    and the result's key "stopped_by" holds that exception.
    """
    limits = effort and (effort.deadline, effort.threads, effort.seed, bool(effort.watcher))
    task = _Task((source, method, arguments, limits))
    started = time.monotonic()
    stopped_by: BaseException | None = None
    try:
        task.start()
        try:
            kind, content = task.wait(effort.watcher if effort else None)
        except (KeyboardInterrupt, StopIteration) as request:
            if effort is None or task.worker is None or not task.is_sent:
                raise
            stopped_by = request
            task.worker.stop()
            kind, content = task.wait(None)
    except BaseException:
        task.is_abandoned = True
        threading.Thread(target=_wind_up, args=[task], daemon=True).start()
        raise

    if task.worker is not None:
        is_sound = stopped_by is None and (kind == "done" or content[0] != "crash")
        is_small = time.monotonic() - started < _SMALL_TASK_SECONDS
        if is_sound and is_small and len(_idle) < (os.cpu_count() or 1):
            _idle.append(task.worker)
        else:
            threading.Thread(target=task.worker.close).start()
    if kind == "done":
        return {**content, "stopped_by": stopped_by}
    if content[0] == "undecided" and isinstance(stopped_by, KeyboardInterrupt):
        raise stopped_by
    error = _ERRORS.get(content[0], SolveError)(content[1])
    if content[0] == "input" and " --" in content[1]:
        error.args = (f"{content[1]} (from Python, pass --NAME VALUE as flags={{NAME: VALUE}})",)
    raise error


def _wind_up(task: _Task) -> None:
    """Ends a task whose result nobody waits for."""
    while task.is_alive():
        if task.worker is not None:
            task.worker.kill()
        task.join(_POLL_SECONDS)
    if task.worker is not None:
        task.worker.close()
