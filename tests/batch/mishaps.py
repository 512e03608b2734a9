"""Work that goes wrong on a file named dies.xlsx or hangs.xlsx. As a program, it is mpexl with that work."""

import os
import threading

from mpexl.batch import dispatch
from mpexl.batch.dispatch import work as proper_work


def work(chunk):
    names = {task.path.stem for task in chunk.tasks}
    if "dies" in names:
        os._exit(1)
    if "hangs" in names:
        (chunk.folder / "pid").write_text(str(os.getpid()))
        (chunk.folder / "pid").rename(chunk.folder / "hanging")
        threading.Event().wait()
    return proper_work(chunk)


if __name__ == "__main__":
    from mpexl.cli import main
    from tests.batch import mishaps  # under the name by which a worker can import it

    dispatch.work, dispatch.CHUNK_FILES = mishaps.work, 1
    main()
