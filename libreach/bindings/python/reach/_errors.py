"""The errors that Python has no class for. It has OSError, KeyError, TypeError and ValueError."""


class Error(Exception):
    """The base of this package's errors. A message names the file, the cause and the way out."""


class NotAnIndexError(Error):
    """The file is no index at all."""


class DamagedError(Error):
    """The file is an index, but not as it was written."""


class UnsupportedError(Error):
    """The index needs a newer release, or lacks what the call needs."""


class ReplacedError(Error):
    """The file at an index's path is not the one that was pickled or handed to Dask."""


class InputError(Error, ValueError):
    """An edge file cannot be understood."""


class BudgetError(Error, MemoryError):
    """The memory budget is too small for this build."""


class InputWarning(UserWarning):
    """The edges were read, but perhaps not as their author meant."""
