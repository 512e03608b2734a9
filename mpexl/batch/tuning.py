"""Settings for a process that is ours alone: a command or a worker, never a user's script."""

import atexit
import gc
import os

# Imports and workbooks make many objects and little garbage, which the default would search every 700 objects.
_OBJECTS_BETWEEN_SEARCHES = 200_000


def tune_process() -> None:
    """Spare the threads and the searches for garbage that we do not need. Call it before numpy is imported."""
    # We do no linear algebra, and a thread for each core takes time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_SEARCHES, 10, 10)
    atexit.register(gc.freeze)  # spares the search at exit
