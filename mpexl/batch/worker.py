"""The program of a worker process: calls come in on standard input, and results go out on standard output."""

import os
import pickle
import signal
import sys

from mpexl.batch.tuning import tune_process


def serve() -> None:
    """Ends when the parent does, since that closes the pipes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    tune_process()
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a library prints must not get between the replies
    while sys.stdin.buffer.peek():
        function, argument = pickle.load(sys.stdin.buffer)
        try:
            reply = function(argument)
        except Exception as error:
            reply = error
        pickle.dump(reply, replies)
        replies.flush()
