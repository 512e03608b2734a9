"""Problems with a whole file or call. A problem inside a sheet is a finding instead."""


class MpexlError(Exception):
    """The base of every error that mpexl raises on purpose. Its message is written for the user."""


class InputError(MpexlError):
    """A file cannot be read."""


class OutputError(MpexlError):
    """A file cannot be written."""


class SettingsError(MpexlError):
    """An option, a profile or a rules file is wrong."""
