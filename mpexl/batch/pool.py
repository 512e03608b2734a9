"""Worker processes that can be lost one at a time.

ProcessPoolExecutor breaks as a whole when a worker dies, and cannot stop one that hangs. On Windows it also runs the
caller's script again in each worker. These workers are plain child programs, alike on every system.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Self, TypeVar

T = TypeVar("T")

# A worker finds its modules where its parent does.
_START = "import sys; sys.path[:] = sys.argv[1:]; from mpexl.batch.worker import serve; serve()"


class WorkerLostError(Exception):
    """What happened, as the rest of a sentence that begins with a file's name."""


class _Worker:
    def __init__(self) -> None:
        self._killed = False
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, seconds: float, function: Callable[[Any], T], argument: object) -> T:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        timer = threading.Timer(seconds, self.kill)
        timer.start()
        try:
            pickle.dump((function, argument), requests)
            requests.flush()
            reply: T | Exception = pickle.load(replies)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            crashed = not self._killed
            self.close()
            raise WorkerLostError(
                "crashed the process that was working on it" if crashed else f"was not done after {seconds:.0f} seconds"
            ) from error
        finally:
            timer.cancel()
        if isinstance(reply, Exception):
            raise reply
        return reply

    def kill(self) -> None:
        self._killed = True
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError), self._process:  # closes the pipes and waits
            self.kill()


class Spares:
    """Workers that are started ahead of the work, so that they load their libraries while the parent loads its own."""

    def __init__(self, count: int = 0) -> None:
        self._workers = [_Worker() for _ in range(count)]

    def take(self) -> _Worker:
        return self._workers.pop() if self._workers else _Worker()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._workers:
            self._workers.pop().close()


class Pool:
    """Threads that each wait on a worker of their own, and replace it when it is lost."""

    def __init__(self, size: int, spares: Spares) -> None:
        self._spares = spares
        self._threads = ThreadPoolExecutor(size)
        self._workers: dict[int, _Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, seconds: float, function: Callable[[Any], T], argument: object) -> Future[T]:
        return self._threads.submit(lambda: self._worker_of_this_thread().call(seconds, function, argument))

    def _worker_of_this_thread(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise WorkerLostError("was not started")
            worker = self._workers.get(threading.get_ident())
            if not (worker and worker.alive):
                worker = self._workers[threading.get_ident()] = self._spares.take()
            return worker

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """End the workers without waiting for their work, so that Ctrl-C acts at once."""
        with self._lock:
            self._closed = True
        for worker in self._workers.values():
            worker.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.close()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
