"""Reading a file in a process of its own, since a damaged one can make a library hang, swell or crash."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from mpexl.sheets import limits
from mpexl.sheets.limits import RefusalError

T = TypeVar("T")

TIME_LIMIT_SECONDS = 50
MEMORY_LIMIT_BYTES = 1500 * limits.MEGABYTE

# The child finds its modules where its parent does.
_START = "import sys; sys.path[:] = sys.argv[1:]; from mpexl.sheets.isolation import serve; serve()"


def read_apart(read: Callable[[bytes], T], data: bytes, otherwise: str) -> T:
    """Give what `read` makes of a file. If it fails in any way but by a refusal, `otherwise` is the refusal."""
    command = [sys.executable, "-P", "-c", _START, *sys.path]
    request = pickle.dumps((read, data))
    try:
        done = subprocess.run(command, input=request, capture_output=True, timeout=TIME_LIMIT_SECONDS, check=True)
    except subprocess.TimeoutExpired as error:
        raise RefusalError(limits.TOO_SLOW.format(seconds=TIME_LIMIT_SECONDS)) from error
    except subprocess.CalledProcessError as error:
        raise RefusalError(otherwise) from error
    answer: T | RefusalError = pickle.loads(done.stdout)
    if isinstance(answer, RefusalError):
        raise answer
    return answer


def serve() -> None:
    """Answer one request. This is all that the child does."""
    _limit_resources()
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # what a library prints is no part of the answer
    read, data = pickle.load(sys.stdin.buffer)
    try:
        answer = read(data)
    except RefusalError as refusal:
        answer = refusal
    pickle.dump(answer, replies)
    replies.flush()


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        # The limit on processor time ends a child whose parent was killed while it waited.
        wanted = {resource.RLIMIT_AS: MEMORY_LIMIT_BYTES, resource.RLIMIT_CPU: 2 * TIME_LIMIT_SECONDS}
        for limit, value in (wanted | {resource.RLIMIT_CORE: 0}).items():
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))
