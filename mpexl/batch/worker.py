"""The program of a worker process: calls come in on standard input, and results go out on standard output."""

import gc
import os
import pickle
import signal
import sys
from collections.abc import Callable
from importlib import import_module
from queue import SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from mpexl.batch.tuning import tune_process

Calls = SimpleQueue[tuple[Callable[[Any], Any], Any]]


def serve() -> None:
    """Answer calls one at a time, until the parent ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    tune_process()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Libraries must not get at the pipes: what they print would get between the replies, and on Windows a DLL that
    # looks at standard input as it loads would wait for our pending read.
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (sys.stdin, sys.stdout):
        os.dup2(nowhere, stream.fileno())
    import_module("mpexl.pipeline")  # now, while the parent is still finding the files
    gc.freeze()  # what is loaded stays for good, so no search for garbage need go through it
    calls = Calls()
    Thread(target=_listen, args=(requests, calls), daemon=True).start()
    while True:
        function, argument = calls.get()
        try:
            reply = function(argument)
        except Exception as error:
            reply = error
        pickle.dump(reply, replies)
        replies.flush()


def _listen(requests: BinaryIO, calls: Calls) -> None:
    """Queue the calls as they come in. When the parent ends, its pipe closes, and this ends the worker at once."""
    try:
        while True:
            calls.put(pickle.load(requests))
    finally:
        os._exit(0)
