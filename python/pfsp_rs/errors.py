"""The exception for bad input."""


class InputError(ValueError):
    """An argument or a file that cannot be used. The message names the cause and the place."""
