"""A model's keywords come in parts, and code says in a `Scope` which of their values it holds for.

A scope lists what is allowed. So a new keyword, or a new choice for an old one, is outside every
scope until somebody lists it: no fast path runs it, and no theory answers for it.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from inspect import get_annotations
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import model_validator

from selfreset.parameters.base import Parameters
from selfreset.parameters.stored_functions import is_function
from selfreset.parameters.strict import RefusedKeyError

FUNCTION: Callable[[Any], bool] = is_function
_LARGEST = 1e100  # the engines multiply up to three parameters, which must not overflow


def _is_no_choice(value: Any) -> bool:
    return not (isinstance(value, str) or is_function(value))


ANY: Callable[[Any], bool] = _is_no_choice  # any numbers, but neither a name nor a function


class Part(Parameters):
    """Keywords that together decide one aspect of a process, with their checks and their cost.

    No part inherits from another. A model's parameters inherit from all of theirs, so users write
    flat keywords, and a part can read those of the others.
    """

    # What a keyword may be in a scope that does not list it, if that is more than its default.
    unlisted: ClassVar[Mapping[str, Any]] = {}
    # Keywords for which any size is harmless, such as a limit that is never reached.
    unbounded: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        owns = [vars(base).get("labels", {}) for base in reversed(cls.__mro__)]
        cls.labels = {key: label for own in owns for key, label in own.items()}

    if TYPE_CHECKING:

        def __getattr__(self, keyword_of_another_part: str) -> Any: ...

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        self.complete()
        for key, part in _keywords(type(self)).items():
            sizes = () if key in part.unbounded else map(abs, _numbers(getattr(self, key)))
            if max(sizes, default=0) > _LARGEST:
                raise RefusedKeyError(key, f"must be at most {_LARGEST:g} in size")
        for each in reversed(type(self).__mro__):
            if issubclass(each, Part) and "check" in vars(each):
                each.check(self)
        return self

    def complete(self) -> None:
        """Fill in the keywords that were left out, and that others imply."""
        for key, value in self.implied().items():
            if key not in self.model_fields_set:
                self.__dict__[key] = value

    def check(self) -> None:
        """Refuse what makes no sense. That of every part is called, the last base's first."""

    def is_set(self, key: str) -> bool:
        return bool(getattr(self, key) != type(self).model_fields[key].default)

    def refuse_tiny(self, key: str) -> None:
        """For a length or a time that the engines divide by."""
        if 0 < (getattr(self, key) or 0) < 1 / _LARGEST:
            raise RefusedKeyError(key, f"is too small; it must be at least {1 / _LARGEST:g}")


class Scope:
    """The values of the parts' keywords for which an engine, a formula or an identity holds.

    Give a keyword a value, `ANY`, `FUNCTION`, a test of your own, or a tuple of these. A keyword
    that is not listed must have its default. One that a model lacks is ignored.

    >>> from selfreset.models.particles.parameters import ParticleParameters
    >>> pairs = Scope(alpha=ANY, rule=("midpoint", "copy"))
    >>> given = ParticleParameters(n=10, rho=8, times=[1], alpha=2, drift=1)
    >>> pairs.covers(given), pairs.outside(given), pairs.but(drift=ANY).covers(given)
    (False, 'drift: 1', True)
    """

    def __init__(self, **allowed: Any) -> None:
        self.allowed = allowed

    def but(self, **allowed: Any) -> "Scope":
        """The same scope, with other values for these keywords."""
        return Scope(**self.allowed | allowed)

    def covers(self, given: Part) -> bool:
        return next(self.keys_outside(given), None) is None

    def outside(self, given: Part) -> str:
        """What this scope does not cover, in words for a message; empty if it covers all."""
        return ", ".join(
            f"{key}{_spelled(getattr(given, key))}" for key in self.keys_outside(given)
        )

    def keys_outside(self, given: Part) -> Iterator[str]:
        fields = type(given).model_fields
        for key, part in _keywords(type(given)).items():
            allowed = self.allowed.get(key, part.unlisted.get(key, fields[key].default))
            if not _matches(getattr(given, key), allowed):
                yield key


@cache
def _keywords(parameters: type[Part]) -> dict[str, type[Part]]:
    """The keywords that belong to a part, each with that part."""
    parts: list[Any] = [base for base in reversed(parameters.__mro__) if Part in base.__bases__]
    fields = parameters.model_fields
    return {key: part for part in parts for key in get_annotations(part) if key in fields}


def _matches(value: Any, allowed: Any) -> bool:
    if isinstance(allowed, tuple):
        return any(_matches(value, each) for each in allowed)
    return bool(allowed(value) if callable(allowed) else value == allowed)


def _spelled(value: Any) -> str:
    if is_function(value):
        return ": a function"
    if isinstance(value, list):
        return ""
    return f": {value:g}" if isinstance(value, float) else f": {value}"


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, float):
        yield value
    elif isinstance(value, list):
        for each in value:
            yield from _numbers(each)
