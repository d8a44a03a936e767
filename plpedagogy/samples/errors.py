"""What the package raises, and what it warns of."""


class DataError(ValueError):
    """The data cannot answer the question. The message names the cause and what to do."""


class DataWarning(UserWarning):
    """The data were accepted, but something about them deserves a look."""
