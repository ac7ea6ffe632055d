"""What bad or unclear input raises."""


class InputError(ValueError):
    """An argument or a file that cannot be used. The message names the cause and the place."""


class ReadWarning(UserWarning):
    """A file was read, but may mean something else. The message names the place and the remedy."""
