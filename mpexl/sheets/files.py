"""Bytes from and to the disk, with errors that say what to do."""

import errno
import os
from contextlib import suppress
from pathlib import Path
from stat import S_ISDIR, S_ISREG

from mpexl.errors import InputError, OutputError
from mpexl.sheets import limits

# File systems allow 255 bytes, a character takes up to four, and the rest of a temporary name takes 20.
_TEMPORARY_STEM_LENGTH = 58


def read_file(path: Path) -> bytes:
    try:
        status = path.stat()
        if S_ISDIR(status.st_mode):
            raise InputError(f"{path} is a folder. Name a workbook inside it.")
        if not S_ISREG(status.st_mode):
            raise InputError(f"{path} is not an ordinary file. Name a saved workbook.")
        if status.st_size > limits.MAX_FILE_BYTES:
            raise InputError(f"{path} {limits.TOO_LARGE}")
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError, ValueError) as error:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from error
    except PermissionError as error:
        raise InputError(f"{path} is locked. Close it in other programs, and check that you may read it.") from error
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Copy it to a local disk and try again.") from error


def write_atomically(path: Path, data: bytes) -> None:
    """Write the whole file or leave what was there."""
    temporary = path.parent / f".{path.name[:_TEMPORARY_STEM_LENGTH]}.{os.urandom(4).hex()}.mpexl-tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as file:
            file.write(data)
        temporary.replace(path)
    except OSError as error:
        raise OutputError(f"{path} cannot be written: {_cause_and_remedy(error)}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _cause_and_remedy(error: OSError) -> str:
    match error.errno:
        case errno.ENOSPC | errno.EDQUOT:
            return "the disk is full. Free some space or choose another folder."
        case errno.EACCES | errno.EPERM | errno.EBUSY | errno.EROFS:
            return "it is open in Excel, or you have no permission to write there. Close it or choose another folder."
        case errno.EEXIST | errno.ENOTDIR:
            return "a file has the name of one of its folders. Choose another folder."
        case errno.EISDIR:
            return "a folder has that name. Move it or choose another folder."
    return f"{error.strerror}. Choose another folder."
