"""The error that users are meant to read."""


class InputError(ValueError):
    """Bad input. The message is one line that names the cause; it is shown with no traceback."""


class IgnoredKeyword(UserWarning):
    """A keyword was given, and has no effect."""
