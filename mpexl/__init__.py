"""Recompute and audit RF exposure workbooks. Start with `mpexl.check` or `mpexl.run`."""

from importlib import import_module
from typing import TYPE_CHECKING

from mpexl.errors import InputError, MpexlError, OutputError, SettingsError
from mpexl.version import __version__

__all__ = ["InputError", "MpexlError", "OutputError", "Results", "SettingsError", "__version__", "check", "run"]

if TYPE_CHECKING:
    from mpexl.api import Results, check, run
else:
    # The command line imports this package too, and its --help must not wait for pandas.
    def __getattr__(name):
        if name in __all__:
            return getattr(import_module("mpexl.api"), name)
        raise AttributeError(f"module 'mpexl' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
