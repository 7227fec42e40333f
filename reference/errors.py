"""The two errors that are reported as a message, and not as a traceback."""


class InputError(ValueError):
    """Input that the model does not allow. The message names the cause and the place."""


class CheckError(Exception):
    """A result failed the check that is made before it is handed over."""
