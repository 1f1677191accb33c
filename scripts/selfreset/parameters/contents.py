"""Copies a user's function as it is now, with the helpers, modules and arrays that it reads.

Nothing here imports numba. A compiled function is recognised by the Python function inside it.
"""

import dis
import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from selfreset.sources.users import LIBRARIES, is_users

# Given a function as the user has it, and a copy of its Python code, says what takes its place.
Finish = Callable[[Any, FunctionType], Any]
_EXACT = 2**53  # a float holds every whole number below this


def python_function(value: Any) -> FunctionType | None:
    """The function itself, or the one that numba was given."""
    if type(value).__module__.startswith("numba."):
        value = getattr(value, "__wrapped__", None)
    return value if isinstance(value, FunctionType) else None


def is_vectorized(value: Any) -> bool:
    return type(value).__name__ == "DUFunc"


class Contents:
    """The ``copy`` of a function, and a ``key`` that is equal just if two copies compute the same.

    The key leaves out the floats that functions read by name, which are in ``numbers``. It holds
    only the identity of what belongs to a library, and of any object that numba cannot look into.

    ``home`` is the module of the user's function, whose package is theirs even if it is installed.
    ``keep`` may answer for a function, which is then not looked into. With ``floats``, whole
    numbers that are read by name become floats. With ``freeze``, arrays are copied too.
    """

    def __init__(
        self,
        function: Any,
        home: str,
        finish: Finish = lambda _, plain: plain,
        keep: Callable[[Any], Any] = lambda _: None,
        *,
        floats: bool = False,
        freeze: bool = False,
    ) -> None:
        self._home, self._finish, self._keep = home, finish, keep
        self._floats, self._freeze = floats, freeze
        self.key: list[Any] = []
        self.numbers: dict[tuple[FunctionType, str], float] = {}
        self.objects: list[Any] = []  # whoever keeps the key must keep these, whose ids are in it
        self.uses_numba = self.draws_random_numbers = False
        self._made: dict[int, tuple[int, Any, Any]] = {}  # by id: a number, the value, its copy
        self._modules: list[tuple[ModuleType, ModuleType, set[str]]] = []
        self._names: set[str] = set()
        self.copy = self._copied(function)
        self._fill_modules()

    def _is_own(self, module: str | None, file: str | None) -> bool:
        package = (module or "").partition(".")[0]
        if package == self._home.partition(".")[0] and package not in LIBRARIES:
            return True
        if package == "selfreset" and module == self._home:  # a rule that we ship
            return True
        if file is None:
            return package not in LIBRARIES
        return is_users(file) and not file.startswith("<frozen")

    def _copied(self, value: Any) -> Any:
        if value is None or type(value) in (bool, int, float, complex, str, bytes):
            self.key.append(repr(value))
            return value
        if isinstance(value, tuple):
            self.key.append((type(value), len(value)))
            items = list(map(self._copied, value))
            return value if _are_same(items, value) else tuple.__new__(type(value), items)
        if id(value) in self._made:
            number, _, copy = self._made[id(value)]
            self.key.append(("again", number))
            return copy
        self._remember(value, value)  # for what contains itself
        return self._remember(value, self._copied_object(value))

    def _remember(self, value: Any, copy: Any) -> Any:
        number = self._made.get(id(value), [len(self._made)])[0]
        self._made[id(value)] = number, value, copy
        return copy

    def _copied_object(self, value: Any) -> Any:
        plain = python_function(value)
        if plain and self._is_own(plain.__module__, plain.__code__.co_filename):
            if (kept := self._keep(value)) is None:
                return self._copied_function(value, plain)
            value = kept
        elif isinstance(value, ModuleType) and self._is_own(
            value.__name__, vars(value).get("__file__")
        ):
            module = ModuleType(value.__name__)
            vars(module).update(vars(value))
            self._modules.append((value, module, set()))
            self.key.append("module")
            return module
        elif isinstance(value, partial):
            function, arguments, keywords = self._copied((value.func, value.args, value.keywords))
            return partial(function, *arguments, **keywords)
        elif isinstance(value, MethodType) and python_function(value.__func__):
            return MethodType(*self._copied((value.__func__, value.__self__)))
        elif type(value) in (list, dict):
            old = tuple(value.items() if isinstance(value, dict) else value)
            self.key.append(type(value))
            return value if (new := self._copied(old)) is old else type(value)(new)
        elif _is_array(value):
            content = hashlib.sha256(value.tobytes()).digest()
            self.key.append((type(value), value.dtype, value.shape, value.strides, content))
            return value.copy("K") if self._freeze else value
        owner = type(getattr(value, "__self__", value)).__module__
        source = value.__name__ if isinstance(value, ModuleType) else owner
        self.draws_random_numbers |= source == "random" or source.startswith("numpy.random")
        self.key.append(id(value))
        self.objects.append(value)
        return value

    def _copied_function(self, given: Any, plain: FunctionType) -> Any:
        code = plain.__code__
        cells = {name: CellType() for name in code.co_freevars}
        new = FunctionType(code, dict(plain.__globals__), None, None, tuple(cells.values()))
        self.key += [code, type(given), repr(compile_options(given))]
        self.uses_numba |= given is not plain
        self._names |= _mentioned(code)
        new.__defaults__ = self._copied(plain.__defaults__)
        new.__kwdefaults__ = self._copied(plain.__kwdefaults__)
        finished = self._remember(given, self._finish(given, new))  # a helper may call it in turn
        # numba compiles an inner function, or a vectorized one, with its floats built in.
        can_load = len(list(_codes(code))) == 1 and not is_vectorized(given)
        for name, value in _reads(plain).items():
            self.key.append(name)
            if self._floats and type(value) is int and abs(value) < _EXACT:
                value = float(value)
            if can_load and isinstance(value, float):
                self.numbers[plain, name] = float(value)
                self.key.append(float)
            else:
                is_numpy = isinstance(value, ModuleType) and value.__name__ == "numpy"
                self.draws_random_numbers |= is_numpy and (name, "random") in _lookups(code)
                value = self._copied(value)
            if name in cells:
                cells[name].cell_contents = value
            else:
                new.__globals__[name] = value
        return finished

    def _fill_modules(self) -> None:
        """A module may be passed on, so a member counts if any of the functions mentions it."""
        while waiting := [
            (module, copy, done, name)
            for module, copy, done in self._modules
            for name in sorted(self._names.intersection(vars(module)) - done)
        ]:
            for module, copy, done, name in waiting:
                done.add(name)
                self.key.append((self._made[id(module)][0], name))
                setattr(copy, name, self._copied(vars(module)[name]))


def compile_options(function: Any) -> tuple[dict[str, Any], list[Any]]:
    """What numba was told about a function: its options, and the only signatures that it takes."""
    if not hasattr(function, "py_func"):
        return {}, []
    signatures = [] if function._can_compile else function.nopython_signatures
    return function.targetoptions | {"locals": function.locals}, signatures


def _is_array(value: Any) -> bool:
    """NumPy's arrays and numbers, without importing it."""
    kinds = {(kind.__module__, kind.__name__) for kind in type(value).__mro__}
    is_numpys = not kinds.isdisjoint({("numpy", "ndarray"), ("numpy", "generic")})
    return is_numpys and not value.dtype.hasobject


def _are_same(first: Any, second: Any) -> bool:
    return all(one is other for one, other in zip(first, second, strict=True))


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _mentioned(code: CodeType) -> set[str]:
    words = (word for each in _codes(code) for word in (*each.co_names, *each.co_consts))
    return {word for word in words if isinstance(word, str)}


@lru_cache(maxsize=256)
def _lookups(code: CodeType) -> set[tuple[str, Any]]:
    """Each name that is read from outside, with what the next step takes, as in ``np.random``."""
    steps = (step for each in _codes(code) for step in dis.get_instructions(each))
    return {
        (step.argval, after.argval if isinstance(after.argval, str) else "")
        for step, after in pairwise(steps)
        if step.opname in ("LOAD_GLOBAL", "LOAD_DEREF")
    }


def _reads(function: FunctionType) -> dict[str, Any]:
    """The values that a function takes from outside."""
    code, space = function.__code__, function.__globals__
    found = {name: space[name] for name, _ in _lookups(code) if name in space}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            found[name] = cell.cell_contents
    return dict(sorted(found.items()))
