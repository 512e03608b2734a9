"""Reading a file in a process of its own, since a damaged one can make a library hang, swell or crash."""

import faulthandler
import pickle
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from mpexl.sheets import limits
from mpexl.sheets.limits import RefusalError

T = TypeVar("T")

TIME_LIMIT_SECONDS = 50
SECONDS_A_PAGE = 0.5  # more for a PDF; several times what a page full of small print takes
MOST_SECONDS = TIME_LIMIT_SECONDS + SECONDS_A_PAGE * limits.MAX_PAGES
MEMORY_LIMIT_BYTES = 1500 * limits.MEGABYTE

# The child finds its modules where its parent does.
_START = "import sys; sys.path[:] = sys.argv[1:]; from mpexl.sheets.isolation import serve; serve()"
_TIMED_OUT = re.compile(rb"Timeout \((\d+):(\d+):(\d+)")  # what faulthandler writes as it ends the child
_LEAST_SECONDS = 1e-6  # faulthandler takes no zero

_seconds_allowed: float | None = None  # set only in the child


def read_apart(read: Callable[[bytes], T], data: bytes, otherwise: str) -> T:
    """Give what `read` makes of a file. If it fails in any way but by a refusal, `otherwise` is the refusal."""
    command = [sys.executable, "-P", "-c", _START, *sys.path]
    request = pickle.dumps((read, data, TIME_LIMIT_SECONDS))
    try:
        done = subprocess.run(command, input=request, capture_output=True, timeout=MOST_SECONDS, check=True)
    except subprocess.TimeoutExpired as error:
        raise RefusalError(limits.TOO_SLOW.format(seconds=int(MOST_SECONDS))) from error
    except subprocess.CalledProcessError as error:
        if timed_out := _TIMED_OUT.search(error.stderr):
            hours, minutes, seconds = map(int, timed_out.groups())
            otherwise = limits.TOO_SLOW.format(seconds=3600 * hours + 60 * minutes + seconds)
        raise RefusalError(otherwise) from error
    answer: T | RefusalError = pickle.loads(done.stdout)
    if isinstance(answer, RefusalError):
        raise answer
    return answer


def serve() -> None:
    """Answer one request. This is all that the child does."""
    global _seconds_allowed
    _limit_resources()
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # what a library prints is no part of the answer
    read, data, _seconds_allowed = pickle.load(sys.stdin.buffer)
    allow_for_pages(0)
    try:
        answer = read(data)
    except RefusalError as refusal:
        answer = refusal
    pickle.dump(answer, replies)
    replies.flush()


def allow_for_pages(count: int) -> None:
    """Start the child's time limit afresh, with more time for each page. In any other process it does nothing."""
    if _seconds_allowed is not None:
        faulthandler.dump_traceback_later(max(_seconds_allowed + SECONDS_A_PAGE * count, _LEAST_SECONDS), exit=True)


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        # The limit on processor time ends a child whose parent was killed while it waited.
        wanted = {
            resource.RLIMIT_AS: MEMORY_LIMIT_BYTES,
            resource.RLIMIT_CPU: int(2 * MOST_SECONDS),
            resource.RLIMIT_CORE: 0,
        }
        for limit, value in wanted.items():
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))
