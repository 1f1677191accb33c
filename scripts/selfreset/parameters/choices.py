"""Lists the values of a keyword that has a fixed set of them, as its type gives them."""

import re
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo


def choices(annotation: Any) -> list[str]:
    """The words that a type allows, however deep they lie in it.

    >>> choices(list[Literal["own", "shared"]] | None), choices(float)
    (['own', 'shared'], [])
    """
    if get_origin(annotation) is Literal:
        return [str(value) for value in get_args(annotation)]
    return [word for part in get_args(annotation) for word in choices(part)]


def described(field: FieldInfo) -> str:
    """A keyword's description. The values follow it, unless it names them all itself."""
    text, words = field.description or "", choices(field.annotation)
    if set(words) <= set(re.findall(r"[\w-]+", text)):
        return text
    return f"{text} Values: {', '.join(words)}.".strip()
