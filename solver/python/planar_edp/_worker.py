"""The process that runs the native code, so that no crash of it can end the caller.

It is run as a script, with a socket for its standard input, and imports little so as to start fast.
The end of the requests means: stop, and send the best result so far.
"""

from __future__ import annotations

import marshal
import os
import sys
import time
from _queue import SimpleQueue
from _thread import allocate_lock, start_new_thread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LENGTH_BYTES = 8


def send(channel: int, message: Any) -> None:
    body = marshal.dumps(message)
    unsent = memoryview(len(body).to_bytes(_LENGTH_BYTES, "little") + body)
    while unsent:
        unsent = unsent[os.write(channel, unsent) :]


def receive(channel: int) -> Any:
    length = int.from_bytes(_read(channel, _LENGTH_BYTES), "little")
    return marshal.loads(_read(channel, length))


def _read(channel: int, length: int) -> bytearray:
    data = bytearray(length)
    unread = memoryview(data)
    while unread:
        count = os.readv(channel, [unread])
        if count == 0:
            raise EOFError
        unread = unread[count:]
    return data


def serve(native: Any, channel: int) -> None:
    """Answers each request with any number of `progress` messages, and then `done` or `failed`."""
    stop = native.Stop()
    requests: SimpleQueue[Any] = SimpleQueue()
    sending = allocate_lock()
    told = None

    def listen() -> None:
        try:
            while True:
                requests.put(receive(channel))
        except (EOFError, OSError):
            pass
        finally:
            stop.set()
            requests.put(None)

    def tell(*message: Any) -> None:
        nonlocal told
        with sending:
            try:
                if message != told:
                    send(channel, message)
            except OSError:
                stop.set()
            told = message if message[0] == "progress" else None

    def answer(source: Any, method: str, arguments: Any, effort: Any) -> Any:
        read = native.Input(*source)
        if effort is None:
            return getattr(read, method)(*arguments)
        deadline, threads, seed, is_watched = effort
        seconds = None if deadline is None else max(deadline - time.monotonic(), 0)
        watcher = (lambda *state: tell("progress", state)) if is_watched else None
        options = native.Effort(seconds, threads, seed, stop, watcher)
        return getattr(read, method)(options, *arguments)

    start_new_thread(listen, ())
    while (request := requests.get()) is not None:
        try:
            tell("done", answer(*request))
        except native.Failure as failure:
            tell("failed", failure.args)
        except BaseException as error:
            # A panic is raised as a BaseException.
            tell("failed", ("crash", f"{type(error).__name__}: {error}"))


if __name__ == "__main__":
    sys.path.append(os.path.dirname(__file__))
    serve(__import__("_native"), 0)
