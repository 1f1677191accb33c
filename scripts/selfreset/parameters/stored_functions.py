"""How a result names the user's functions. Reading one imports nothing that it names."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

STORED_FUNCTION = "Python function "  # before the name of a function that was given as an object
# The attribute that lists, as JSON, each function's keyword, name, hash and own parameters.
FUNCTIONS = "functions"


class StoredFunction(str):
    """A function's name that was read from a file."""

    stored_parameters: Sequence[str] = ()  # the keywords that were its own


def names_function(value: Any) -> bool:
    """Whether this is ``module:function``, or what a result says of a Python function."""
    return isinstance(value, str) and (
        value.startswith(STORED_FUNCTION) or bool(re.fullmatch(r"[^:]+:.*", value, re.DOTALL))
    )


def is_function(value: Any) -> bool:
    """Whether a keyword's value is a user's function, or stands for one."""
    return callable(value) or names_function(value)


def stored_keywords(attributes: Mapping[Any, Any], /, **point: Any) -> dict[str, Any]:
    """The keywords that made a result, in a form that can be checked without running any code.

    ``point`` holds what else the file says of one job: its swept values, and those of its case.
    """

    def marked(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(marked, value))
        if not names_function(value):
            return value
        function = StoredFunction(value)
        records = (each for each in stored_functions(attributes) if each["name"] == value)
        function.stored_parameters = [name for each in records for name in each["parameters"]]
        return function

    keywords = json.loads(attributes["parameters"]) | point
    # A study may hold the parameters of functions that only its other jobs use.
    spare, used = set[str](), set[str]()
    for record in stored_functions(attributes):
        value = keywords.get(record["keyword"], record["name"])
        is_used = record["name"] in (value if isinstance(value, list) else [value])
        (used if is_used else spare).update(record["parameters"])
    return {key: marked(value) for key, value in keywords.items() if key not in spare - used}


def stored_functions(attributes: Mapping[Any, Any]) -> list[dict[str, Any]]:
    return list(json.loads(attributes.get(FUNCTIONS, "[]")))


def observables_of(attributes: Mapping[Any, Any]) -> list[str]:
    """The names of the variables that ``observe`` added."""
    records = stored_functions(attributes)
    return list(dict.fromkeys(each["variable"] for each in records if "variable" in each))
