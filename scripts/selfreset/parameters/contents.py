"""All that decides what a user's function computes: its code, its helpers, and what they read.

Nothing here imports numba. A compiled function is recognised by the Python function inside it.
"""

import ast
import dis
import hashlib
import linecache
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_LIBRARIES = {"numpy", "scipy", "numba", "pandas", "xarray", "selfreset", *sys.stdlib_module_names}
_FOLDERS = Path(sysconfig.get_path("stdlib")), Path(__file__).parents[1]
_ONLY_BOOKKEEPING = {"NOP", "PUSH_NULL", "EXTENDED_ARG", "NOT_TAKEN"}

# Given a function as the user has it, and a copy of its Python code, says what takes its place.
Finish = Callable[[Any, FunctionType], Any]


def is_compiled(value: Any) -> bool:
    return type(value).__module__.startswith("numba.") and python_function(value) is not None


def python_function(value: Any) -> FunctionType | None:
    """The function itself, or the one that numba was given."""
    if type(value).__module__.startswith("numba."):
        value = getattr(value, "__wrapped__", None)
    return value if isinstance(value, FunctionType) else None


class Contents:
    """A function and its helpers as they are now. Libraries count by their names alone.

    Helpers are followed through globals, closures, defaults, modules, containers and objects.
    ``home`` is the module of the user's function, whose package is theirs even if it is installed.
    """

    def __init__(self, function: Any, home: str) -> None:
        self.root, self._home = function, home
        self._parts: list[Any] = []
        self._seen: dict[Any, tuple[int, Any]] = {}
        # The floats that functions read by name. Compiled code need not have them built in.
        self.numbers: dict[tuple[FunctionType, str], float] = {}
        self.uses_numba = self.draws_random_numbers = False
        self._add(function, ())

    @property
    def digest(self) -> str:
        return _hash([self._parts, list(self.numbers.values())])[:16]

    @property
    def digest_without_numbers(self) -> str:
        return _hash(self._parts)

    def _is_own(self, module: str | None, file: str | None) -> bool:
        package = (module or "").partition(".")[0]
        if package == "selfreset" and module == self._home:
            return True
        if file is None:
            return package not in _LIBRARIES
        if package not in _LIBRARIES and package == self._home.partition(".")[0]:
            return True
        is_installed = {"site-packages", "dist-packages"}.intersection(Path(file).parts)
        return not (
            is_installed
            or file.startswith("<frozen")
            or any(map(Path(file).is_relative_to, _FOLDERS))
        )

    def _own_function(self, value: Any) -> FunctionType | None:
        plain = python_function(value)
        return (
            plain if plain and self._is_own(plain.__module__, plain.__code__.co_filename) else None
        )

    def _members(self, value: Any, names: tuple[str, ...]) -> dict[str, Any] | None:
        """What code with these names can take from one of the user's modules or classes."""
        if not isinstance(value, ModuleType | type):
            return None
        module = value.__module__ if isinstance(value, type) else value.__name__
        source = sys.modules.get(module) if isinstance(value, type) else value
        if not self._is_own(module, getattr(source, "__dict__", {}).get("__file__")):
            return None
        if isinstance(value, type):
            return {name: each for name, each in vars(value).items() if _is_member(name, each)}
        return {name: vars(value)[name] for name in names if name in vars(value)}

    def _add(self, value: Any, names: tuple[str, ...], in_library: bool = False) -> None:
        """``names`` are those that the code which reads ``value`` mentions."""
        note = self._parts.append
        if value is None or isinstance(value, int | float | complex | str | bytes | range):
            return note(repr(value))
        if isinstance(value, tuple):
            note(["tuple", len(value), getattr(value, "_fields", ())])
            for each in value:
                self._add(each, names, in_library)
            return None
        mark = id(value), names if isinstance(value, ModuleType) else ()
        if mark in self._seen:
            return note(self._seen[mark][0])
        self._seen[mark] = len(self._seen), value  # it is held, so that no other gets its id

        if plain := self._own_function(value):
            self._add_function(value, plain)
        elif (members := self._members(value, names)) is not None:
            self._add((members, getattr(value, "__bases__", ())), names)
        elif isinstance(value, dict):
            self._add(("dict", *value.items()), names, in_library)
        elif isinstance(value, list | set | frozenset):
            items = value if isinstance(value, list) else sorted(value, key=repr)
            self._add((type(value).__name__, *items), names, in_library)
        elif isinstance(value, partial):
            self._add((value.func, value.args, value.keywords), names)
        elif isinstance(value, MethodType):
            self._add((value.__func__, value.__self__), names)
        elif isinstance(value, staticmethod | classmethod | property):
            self._add(value.fget if isinstance(value, property) else value.__func__, names)
        else:
            self._add_object(value, names, in_library)
        return None

    def _add_function(self, given: Any, plain: FunctionType) -> None:
        self._parts.append(_text(plain))
        if given is not plain:
            self.uses_numba = True
            self._parts.append(repr(compile_options(given)))
        names = _names(plain.__code__)
        self.draws_random_numbers |= "random" in names
        self._add((plain.__defaults__, plain.__kwdefaults__), names)
        has_inner_functions = len(list(_codes(plain.__code__))) > 1
        for name, value in _reads(plain).items():
            self._parts.append(name)
            if isinstance(value, float) and not has_inner_functions:
                self.numbers[plain, name] = float(value)
            else:
                self._add(value, names)

    def _add_object(self, value: Any, names: tuple[str, ...], in_library: bool) -> None:
        kind = type(value)
        owner = type(getattr(value, "__self__", value)).__module__
        module = value.__name__ if isinstance(value, ModuleType) else owner
        self.draws_random_numbers |= module == "random" or module.startswith("numpy.random")
        self._parts.append([kind.__name__, getattr(value, "__name__", "")])
        if isinstance(value, type | ModuleType):
            return
        if hasattr(value, "__name__"):
            self._parts.append(getattr(value, "__module__", None))
            self._add(getattr(value, "__wrapped__", getattr(value, "pyfunc", None)), names)
        elif hasattr(kind, "__array__"):
            array = value.__array__()
            self._parts.append([str(array.dtype), array.shape, array.flags.f_contiguous])
            if array.dtype.hasobject:
                self._add(array.tolist(), names, in_library)
            else:
                self._parts.append(hashlib.sha256(array.tobytes()).hexdigest())
        elif (is_own := self._members(kind, names) is not None) or not in_library:
            # An interpolator's table counts, but not all that a library's object can lead to.
            self._add(
                (kind, object.__getstate__(value) if _has_state(value) else None), names, not is_own
            )

    def copy(self, finish: Finish, keep: Callable[[Any], Any] = lambda _: None) -> Any:
        """The function with new helpers, none of which remembers an earlier value.

        ``keep`` may answer for a function, which is then not looked into.
        """
        made: dict[Any, Any] = {}

        def copied(value: Any, names: tuple[str, ...]) -> Any:
            mark = id(value), names if isinstance(value, ModuleType) else ()
            if mark in made:
                return made[mark]
            if plain := self._own_function(value):
                if (kept := keep(value)) is not None:
                    return kept
                code = plain.__code__
                cells = {name: CellType() for name in code.co_freevars}
                new = FunctionType(code, dict(plain.__globals__), None, None, (*cells.values(),))
                inner = _names(code)
                new.__defaults__ = copied(plain.__defaults__, inner)
                new.__kwdefaults__ = copied(plain.__kwdefaults__, inner)
                made[mark] = finish(value, new)  # before its helpers, which may call it in turn
                for name, each in _reads(plain).items():
                    if name in cells:
                        cells[name].cell_contents = copied(each, inner)
                    else:
                        new.__globals__[name] = copied(each, inner)
                return made[mark]
            if isinstance(value, ModuleType) and (members := self._members(value, names)):
                module = made[mark] = ModuleType(value.__name__)
                vars(module).update(vars(value))
                vars(module).update({name: copied(each, names) for name, each in members.items()})
                return module
            if isinstance(value, partial):
                arguments, keywords = copied(value.args, names), copied(value.keywords, names)
                return partial(copied(value.func, names), *arguments, **keywords)
            if isinstance(value, MethodType):
                return MethodType(copied(value.__func__, names), value.__self__)
            if type(value) in (tuple, list, dict):
                made[mark] = value
                old = list(value.values() if isinstance(value, dict) else value)
                items = [copied(each, names) for each in old]
                if any(a is not b for a, b in zip(items, old, strict=True)):
                    is_dict = isinstance(value, dict)
                    made[mark] = type(value)(zip(value, items, strict=True) if is_dict else items)
                return made[mark]
            return value

        return copied(self.root, ())


def compile_options(function: Any) -> tuple[dict[str, Any], list[Any]]:
    """What numba was told about a function: its options, and the only signatures that it takes."""
    if not hasattr(function, "py_func"):
        return {}, []
    signatures = [] if function._can_compile else function.nopython_signatures
    return function.targetoptions | {"locals": function.locals}, signatures


def _hash(parts: Any) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _is_member(name: str, value: Any) -> bool:
    return not name.startswith("__") or (name == "__call__" and callable(value))


def _has_state(value: Any) -> bool:
    try:
        object.__getstate__(value)
    except TypeError:
        return False
    return True


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _names(code: CodeType) -> tuple[str, ...]:
    return tuple(sorted({name for each in _codes(code) for name in each.co_names}))


@lru_cache(maxsize=256)
def _global_names(code: CodeType) -> list[str]:
    steps = (step for each in _codes(code) for step in dis.get_instructions(each))
    return sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})


def _reads(function: FunctionType) -> dict[str, Any]:
    """The values that a function takes from outside."""
    code, space = function.__code__, function.__globals__
    found = {name: space[name] for name in _global_names(code) if name in space}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            found[name] = cell.cell_contents
    return dict(sorted(found.items()))


def _text(function: FunctionType) -> str:
    """Its source without comments, docstrings or layout; its bytecode if the source is lost."""
    code = function.__code__
    source = "".join(linecache.getlines(code.co_filename))
    if not (text := _source_of(code, source)):
        linecache.checkcache(code.co_filename)  # the module may have been edited and reloaded
        text = _source_of(code, "".join(linecache.getlines(code.co_filename)))
    return text or repr(_bytecode(code))


@lru_cache(maxsize=256)
def _source_of(code: CodeType, source: str) -> str:
    """Empty unless ``source`` still says what ``code`` does."""
    try:
        tree = ast.parse(source)
        codes = _codes(compile(tree, code.co_filename, "exec", dont_inherit=True))
    except (SyntaxError, ValueError):
        return ""
    twins = (each for each in codes if each.co_firstlineno == code.co_firstlineno)
    if _bytecode(code) not in map(_bytecode, twins):
        return ""
    found = [node for node in ast.walk(tree) if _defines(node, code)]
    if not found:
        return ""
    function: Any = found[-1]
    for node in ast.walk(function):
        if isinstance(node, ast.FunctionDef) and ast.get_docstring(node) is not None:
            node.body = node.body[1:]
    body = function.body if isinstance(function.body, list) else [function.body]
    return "\n".join([repr(_arguments(code)), *map(ast.unparse, body)])


def _defines(node: ast.AST, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        first = node.decorator_list[0].lineno if node.decorator_list else node.lineno
        return node.name == code.co_name and first == code.co_firstlineno
    if not (isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno):
        return False
    body: Any = node.body  # several lambdas may share a line
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    places: Any = [each for each in code.co_positions() if None not in each and each[3]]
    inside = (start <= (a, left) and (b, right) <= end for a, b, left, right in places)
    return code.co_name == "<lambda>" and any(inside)


def _arguments(code: CodeType) -> tuple[tuple[str, ...], ...]:
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    return names[: code.co_argcount], names[code.co_argcount :]


def _bytecode(code: CodeType) -> list[Any]:
    """Without what depends on the layout, or on whether a notebook or a module holds the code."""
    steps = [step for step in dis.get_instructions(code) if step.opname not in _ONLY_BOOKKEEPING]

    def argument(step: dis.Instruction) -> Any:
        if step.opcode in dis.hasjrel:
            return sum(each.offset < step.argval for each in steps)
        if step.opcode in dis.hasconst:  # Python 3.11 leaves the names of keywords unresolved
            constant = code.co_consts[step.arg or 0]
            return _bytecode(constant) if isinstance(constant, CodeType) else repr(constant)
        return step.argval

    listed = [(step.opname.replace("METHOD", "ATTR"), argument(step)) for step in steps]
    return [_arguments(code), *listed]
