"""A pydantic model that refuses unknown keys, and explains any refusal in one line."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from selfreset.errors import InputError

_LONGEST_ECHO = 60


class RefusedKeyError(ValueError):
    """Raised in a model validator, to blame one key below that model."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(problem)
        self.key = key


def suggestion(word: str, known: Iterable[str]) -> str:
    """``did you mean …?`` if a known word is near, else all the known words."""
    choices = sorted(known)
    nearest = get_close_matches(word.lower(), choices, n=1)
    return f"did you mean '{nearest[0]}'?" if nearest else f"allowed: {', '.join(choices)}"


class StrictModel(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", arbitrary_types_allowed=True, defer_build=True
    )
    meant: ClassVar[dict[str, str]] = {}  # words that users try, each with the key that they mean

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            known = cls.known_keys(given)
            for key in (key for key in given if key not in known):
                hint = suggestion(cls.meant.get(key, str(key)), known)
                raise RefusedKeyError(str(key), f"unknown key; {hint}")
        return given

    @classmethod
    def known_keys(cls, given: Mapping[str, Any]) -> list[str]:
        return list(cls.model_fields)

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> Self:
        """Validate ``given``, or raise an `InputError` that names the first bad key."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            path, problem = first_problem(error)
            raise InputError(f"{'.'.join(path)}: {problem}" if path else problem) from None


def first_problem(error: ValidationError) -> tuple[Sequence[str], str]:
    """The path to the first refused key, and what is wrong with it."""
    detail = error.errors()[0]
    path = [part for part in detail["loc"] if isinstance(part, str) and "[" not in part]
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, RefusedKeyError):
        return [*path, cause.key], " ".join(str(cause).split())
    if detail["type"] == "missing":
        return path, "is required"
    if detail["type"] in ("model_type", "dict_type"):
        problem = "must be a section of keys and values"
    else:
        problem = str(cause) if cause else detail["msg"].replace("Input should", "must")
    echo = " ".join(repr(detail["input"]).split())
    if detail["input"] is None:
        echo = "nothing"
    elif len(echo) > _LONGEST_ECHO:
        echo = echo[:_LONGEST_ECHO] + "…"
    return path, f"{problem} (got {echo})"
