"""How large a file may be, and the refusals that all formats share."""

from collections.abc import Iterator
from contextlib import contextmanager

from mpexl.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 300 * MEGABYTE
MAX_FILLED_CELLS = 2_000_000
MAX_PAGES = 500

_SHRINK = "Copy the calculation into a smaller file."
TOO_LARGE = f"is larger than {MAX_FILE_BYTES // MEGABYTE} MB. {_SHRINK}"
TOO_LARGE_UNPACKED = f"unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB. {_SHRINK}"
TOO_MANY_CELLS = f"has more than {MAX_FILLED_CELLS:,} filled cells. {_SHRINK}"
TOO_INTRICATE = f"holds more formatting or empty cells than can be read. {_SHRINK}"
TOO_SLOW = "could not be read within {seconds} seconds. Copy the calculation into a smaller file."
EMPTY = "is empty. Copy or save it again."
DAMAGED = "is damaged or cut short. Copy it again, or open it in Excel and save it as .xlsx."
PROTECTED = (
    "is password-protected. Open it in Excel and save a copy without the password. "
    "If Excel asks for none, turn off Review > Protect Workbook first."
)

_ORIGINAL = "Ask the lab for a PDF that was saved from Word or Excel, or for its workbook."
TOO_MANY_PAGES = f"has more than {MAX_PAGES} pages. Save the pages on RF exposure as a file of their own."
SCANNED = f"is a scan, or has no text but in pictures. {_ORIGINAL}"
GARBLED = f"has fonts that do not say which letters they show. {_ORIGINAL}"
DAMAGED_DOCUMENT = "is damaged or cut short. Copy or download it again, or ask the lab for a new copy."
DAMAGED_PDF = f"is a PDF that {DAMAGED_DOCUMENT}"
PROTECTED_DOCUMENT = "is password-protected. Open it with its password, and save or print a copy without one."
OLD_WORD = "is a Word document in an old format. Open it in Word and save it as .docx."


class RefusalError(Exception):
    """Why a file is not read, as the rest of a sentence that begins with its name."""


def check_cell_count(count: int) -> None:
    if count > MAX_FILLED_CELLS:
        raise RefusalError(TOO_MANY_CELLS)


@contextmanager
def reporting_on(name: str, otherwise: str = DAMAGED) -> Iterator[None]:
    """Turn whatever goes wrong with a file's content into one line for the user."""
    try:
        yield
    except RefusalError as refusal:
        raise InputError(f"{name} {refusal}") from refusal
    except MemoryError as error:
        raise InputError(f"{name} does not fit in memory. {_SHRINK}") from error
    except Exception as error:
        # Damage surfaces as almost any exception of zipfile, zlib, lxml or a conversion.
        raise InputError(f"{name} {otherwise}") from error
