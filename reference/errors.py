"""The one error that means "the input is wrong"."""


class InputError(ValueError):
    """Input that the model does not allow. The message names the cause and the place."""
