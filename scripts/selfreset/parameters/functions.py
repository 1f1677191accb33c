"""Keywords that take a user's function, and the parameters that such a function brings along."""

import inspect
import re
import sys
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from importlib import import_module
from inspect import Parameter
from numbers import Integral
from types import FunctionType, MethodType
from typing import Annotated, Any

from pydantic import PlainSerializer, WithJsonSchema

from selfreset.errors import InputError
from selfreset.named_code import code_named
from selfreset.parameters.contents import Contents, python_function
from selfreset.parameters.stored_functions import (
    STORED_FUNCTION,
    StoredFunction,
    is_function,
    stored_functions,
)
from selfreset.parameters.strict import RefusedKeyError, suggestion
from selfreset.parameters.values import read_list, read_real, read_whole
from selfreset.sources.hashing import function_hash


@dataclass(frozen=True)
class Role:
    """Marks a keyword, in its ``Annotated`` type, as one that takes a function.

    ``calls`` holds the positional arguments that the function may have, such as ``"x, y, u"``.
    A keyword that ``observes`` takes a list of functions, which decide no data but their own.
    """

    calls: tuple[str, ...]
    observes: bool = False
    shipped: Mapping[str, Callable[..., Any]] = field(default_factory=dict, hash=False)


class UserFunction:
    """A function with the values of its keyword-only parameters.

    Calling it runs plain Python, with the present values of its globals and of its helpers'.
    One that stands for a name in a stored result is not `known`, and cannot be called.
    """

    def __init__(self, key: str, name: str, code: Any, role: Role) -> None:
        self.key, self.name, self.code, self.role = key, name, code, role
        self.known = code is not None
        self.values: dict[str, Any] = {}
        self.stored_parameters: Sequence[str] = ()  # if it is not known
        self.variable = ""  # of the result, if it observes
        # Tells why its machine code gave no number, once it has some.
        self.failure: Callable[[], str] = str

    def __repr__(self) -> str:
        return self.name

    def __call__(self, *arguments: Any) -> Any:
        return self.in_python(*arguments)

    @cached_property
    def in_python(self) -> Callable[..., Any]:
        return self.contents.copy if self.contents.uses_numba else self.bound

    @cached_property
    def bound(self) -> "partial[Any]":
        self.require()
        code = self.code
        if isinstance(method := inspect.getattr_static(code, "__call__", None), FunctionType):
            code = code if python_function(code) else MethodType(method, code)
        arrays = {
            key: import_module("numpy").array(value)
            for key, value in self.values.items()
            if isinstance(value, list)
        }
        return partial(code, **self.values | arrays)

    @cached_property
    def contents(self) -> Contents:
        return Contents(self.bound, self.module)

    @cached_property
    def digest(self) -> str:
        """Of its own source. It does not tell of its helpers, or of the values that it reads."""
        definition = self._definition
        if isinstance(definition, type):
            definition = definition.__call__
        code = getattr(definition, "__code__", None)
        return function_hash(code) if code else f"name:{self.module}.{self._definition.__name__}"

    def require(self) -> None:
        if not self.known:
            raise InputError(f"{self.key}: {_pass_again(self.key, self.name, self.role)}")

    @property
    def _definition(self) -> Any:
        code = self.code.func if isinstance(self.code, partial) else self.code
        return python_function(code) or (code if hasattr(code, "__name__") else type(code))

    @property
    def module(self) -> str:
        return getattr(self._definition, "__module__", None) or ""

    @property
    def file(self) -> str:
        if code := getattr(self._definition, "__code__", None):
            return str(code.co_filename)
        return getattr(sys.modules.get(self.module), "__file__", None) or self.module

    @property
    def place(self) -> str:
        """For a message: ``lean in mylab.py``."""
        if self.name in self.role.shipped:
            return self.name
        return f"{self._definition.__name__} in {self.file}".removesuffix(" in ")

    @cached_property
    def signature(self) -> inspect.Signature | None:
        with suppress(TypeError, ValueError):  # a function written in C need not tell
            return inspect.signature(python_function(self.code) or self.code)
        return None

    @cached_property
    def keywords(self) -> dict[str, Parameter]:
        everything = self.signature.parameters.values() if self.signature else ()
        return {each.name: each for each in everything if each.kind is Parameter.KEYWORD_ONLY}

    @cached_property
    def arity(self) -> int:
        """How many positional arguments it is called with: the first of its role that it takes."""
        counts = [call.count(",") + 1 for call in self.role.calls]
        if not self.signature:
            return counts[0]
        for count in counts:
            with suppress(TypeError):
                self.signature.bind(*range(count), **self.keywords)
                return count
        calls = " or ".join(f"({call})" for call in self.role.calls)
        taken = ", ".join(each for each in self.signature.parameters if each not in self.keywords)
        raise InputError(
            f"{self.place} takes ({taken}), and must take {calls}; its own parameters go after a *"
        )

    def record(self) -> dict[str, Any]:
        record = {"keyword": self.key, "name": self.name, "hash": self.digest}
        variable = {"variable": self.variable} if self.variable else {}
        return record | variable | {"parameters": list(self.values)}


def stored_name(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(stored_name, value))
    if isinstance(value, UserFunction):
        return value.name
    if not callable(value):
        return value
    named = value.func if isinstance(value, partial) else value
    return STORED_FUNCTION + getattr(named, "__name__", type(named).__name__)


Function = Annotated[UserFunction, WithJsonSchema({"type": "string", "pattern": ":"})]
BY_NAME = PlainSerializer(stored_name)


def read_name_or_function(key: str, names: tuple[str, ...], value: Any) -> Any:
    if isinstance(value, UserFunction) or (isinstance(value, str) and value in names):
        return value
    hint = suggestion(str(value), names)
    raise ValueError(f"must be the name of a {key}, or a function such as mylab:{key}; {hint}")


def read_functions(key: str, value: Any, role: Role) -> list[UserFunction]:
    """The functions in a keyword's value; none if it is something else, such as a rule's name."""
    if role.observes:
        listed = value if isinstance(value, list | tuple) else [] if value is None else [value]
    else:
        is_single = isinstance(value, list) and len(value) == 1  # as the flag --force gives it
        listed = [each for each in (value if is_single else [value]) if is_function(each)]
    try:
        functions = [_read_function(key, each, role) for each in listed]
    except InputError as error:
        raise RefusedKeyError(key, str(error)) from None
    for number, function in enumerate(functions if role.observes else (), 1):
        last = re.split("[ :.]", function.name)[-1]
        function.variable = last if re.fullmatch(r"[^\W_]\w*", last) else f"observable_{number}"
    return functions


def _read_function(key: str, value: Any, role: Role) -> UserFunction:
    if isinstance(value, UserFunction):
        name, code = value.name, value.code
    elif isinstance(value, StoredFunction):
        name, code = str(value), None
    elif callable(value):
        name, code = stored_name(value), value
    elif isinstance(value, str) and value in role.shipped:
        name, code = value, role.shipped[value]
    elif not is_function(value):
        hint = suggestion(str(value), role.shipped)
        raise InputError(f"{value!r} is no function, such as mylab:extreme; {hint}")
    elif value.startswith(STORED_FUNCTION):
        raise InputError(_pass_again(key, value, role))
    else:
        name = ":".join(part.strip() for part in value.split(":"))
        if not callable(code := code_named(name)):
            module = sys.modules[name.partition(":")[0]]
            raise InputError(f"{name} in {getattr(module, '__file__', module)} is no function")
    function = UserFunction(key, name, code, role)
    if isinstance(value, StoredFunction | UserFunction):
        function.stored_parameters = value.stored_parameters
    function.arity  # noqa: B018  (it refuses the wrong arguments)
    return function


def _pass_again(key: str, name: str, role: Role) -> str:
    what = f"a {name}" if name.startswith(STORED_FUNCTION) else name
    how = f"{key}=[…], with the others" if role.observes else f"{key}="
    return f"was {what}, which no file can hold; pass it again as {how}"


def own_parameters(function: UserFunction, taken: Collection[str]) -> list[str]:
    """Those that the user can set. One with a name that is ``taken`` keeps its default."""
    names = [name for name in function.keywords if name not in taken and not name.startswith("_")]
    for name, parameter in function.keywords.items():
        if name not in names and parameter.default is Parameter.empty:
            problem = f"{function.place} has the parameter '{name}', a name that selfreset uses"
            raise RefusedKeyError(function.key, f"{problem}; rename it")
    return names


def give_values(function: UserFunction, given: Mapping[str, Any], taken: Collection[str]) -> None:
    function.values |= {name: given[name] for name in function.stored_parameters if name in given}
    for name in own_parameters(function, taken):
        parameter = function.keywords[name]
        if name in given:
            try:
                function.values[name] = read_own_value(given[name], _kind(parameter))
            except ValueError as error:
                problem = (
                    f"{error} (got {given[name]!r:.60}); it is a parameter of {function.place}"
                )
                raise RefusedKeyError(name, problem) from None
        elif parameter.default is Parameter.empty:
            raise RefusedKeyError(name, f"is required by {function.place}")
    for name, parameter in function.keywords.items():
        if (
            name in taken
            and given.get(name) is not None
            and not _is_default(given[name], parameter)
        ):
            warnings.warn(
                f"{name}: sets selfreset's own keyword, and {function.place} keeps its default "
                f"{name}={parameter.default!r}; rename that parameter if you want to set it",
                stacklevel=2,
            )


def _is_default(value: Any, parameter: Parameter) -> bool:
    with suppress(ValueError):
        return bool(read_own_value(value) == read_own_value(parameter.default))
    return False


def _kind(parameter: Parameter) -> str:
    """The name of the type that its annotation, or else its default, suggests."""
    annotation = parameter.annotation
    if annotation is Parameter.empty:
        annotation = type(parameter.default)
    return str(getattr(annotation, "__name__", annotation))


def read_own_value(value: Any, kind: str = "") -> Any:
    """A file must be able to hold it, and a flag's text means what it would in a config."""
    if hasattr(value, "tolist") or isinstance(value, list | tuple | range | Mapping):
        if getattr(value, "ndim", 1):
            return [read_own_value(each, kind) for each in read_list(value)]
        value = value.item()
    if isinstance(value, str) and kind != "str":
        value = _spelt(value)
    if kind == "float" and value is not None:
        return read_real(value)
    if value is None or isinstance(value, bool | str):
        return value
    if not isinstance(value, Integral | float):
        raise ValueError("must be a number, a word, or a list of these")
    is_whole = isinstance(value, Integral) or (kind == "int" and value.is_integer())
    return read_whole(value) if is_whole else read_real(value)


def _spelt(text: str) -> Any:
    word = text.strip()
    if word.lower() in ("true", "false"):
        return word.lower() == "true"
    if re.fullmatch(r"[+-]?\d+,\d+", word):
        raise ValueError("must be a number with a decimal point and no comma; a list is [1, 2]")
    with suppress(ValueError):
        return read_whole(word) if re.fullmatch(r"[+-]?[\d_]+", word) else read_real(word)
    return text


def warn_if_changed(
    attributes: Mapping[Any, Any], functions: Iterable[UserFunction]
) -> list[UserFunction]:
    """Those functions whose source is not that of the ones that made a result."""
    changed = []
    for function in (each for each in functions if each.known):
        kind = function.digest.partition(":")[0]
        earlier = [
            each
            for each in stored_functions(attributes)
            if (each["keyword"], each.get("variable", "")) == (function.key, function.variable)
            and each["hash"].startswith(f"{kind}:")  # an earlier release hashed in another way
        ]
        if earlier and all(each["hash"] != function.digest for each in earlier):
            changed.append(function)
            warnings.warn(
                f"{function.key}: {function.place} is not the function that made this result "
                f"({earlier[0]['name']}); its code has changed",
                stacklevel=3,
            )
    return changed
