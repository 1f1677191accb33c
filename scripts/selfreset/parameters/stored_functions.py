"""Keywords that take a user's function, and how a result names it."""

from typing import Any

from selfreset.parameters.strict import suggestion

STORED_FUNCTION = "Python function "


def is_function(value: Any) -> bool:
    """Whether a keyword's value is a user's function, or stands for one."""
    return callable(value) or (isinstance(value, str) and value.startswith(STORED_FUNCTION))


def refuse_stored_function(key: str, value: Any) -> None:
    if isinstance(value, str) and value.startswith(STORED_FUNCTION):
        raise ValueError(f"was a Python function, which no file can hold; pass it again as {key}=")


def read_name_or_function(key: str, names: tuple[str, ...], value: Any) -> Any:
    if callable(value) or (isinstance(value, str) and value in names):
        return value
    refuse_stored_function(key, value)
    hint = suggestion(str(value), names)
    raise ValueError(f"must be the name of a {key}, or from Python a function; {hint}")


def store_function(value: Any) -> Any:
    if not callable(value):
        return value
    return STORED_FUNCTION + getattr(value, "__name__", type(value).__name__)
