"""Imports the code that a name such as ``mylab:lean`` stands for, ours and the user's alike."""

import re
import sys
import traceback
from collections.abc import Iterator
from importlib import import_module, invalidate_caches
from pathlib import Path
from types import ModuleType
from typing import Any

from selfreset.errors import InputError

NAMED: set[str] = set()  # the top-level packages that this process was asked for by name


def search_working_folder() -> None:
    """Last, so that a user's ``random.py`` cannot hide a library."""
    if (folder := str(Path.cwd())) not in sys.path:
        sys.path.append(folder)


def module_named(name: str) -> ModuleType:
    """Import a module from the working folder, or from wherever Python finds it."""
    NAMED.add(name.partition(".")[0])
    if name in sys.modules:
        return sys.modules[name]
    if not all(part.isidentifier() for part in name.split(".")) or name.endswith(".py"):
        raise InputError(f"'{name}' is no module's name; write mylab for the file mylab.py")
    search_working_folder()
    invalidate_caches()
    try:
        return import_module(name)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}."):
            file = Path.cwd() / f"{name.replace('.', '/')}.py"
            raise InputError(f"there is no {file}, and no module {name} is installed") from None
        raise InputError(f"{name} cannot be imported: {failure(error)}") from error


def code_named(name: str) -> Any:
    """What ``module:name`` stands for.

    >>> code_named("math:sqrt")(4)
    2.0
    """
    module_name, _, path = name.partition(":")
    found = module = module_named(module_name)
    for part in path.split("."):
        if not hasattr(found, part):
            raise InputError(f"{getattr(module, '__file__', module_name)} defines no '{path}'")
        found = getattr(found, part)
    return found


def named_in(value: Any) -> Iterator[str]:
    """Each ``module:name`` among plain values, however they are nested."""
    if isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from named_in(each)
    elif isinstance(value, str) and re.fullmatch(r"[^\W\d]\w*(\.\w+)*:[\w.<>]+", value):
        yield value


def failure(error: BaseException) -> str:
    """An exception in one line, with the last place that it passed in the user's own files."""
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not _is_library(frame.filename)]
    place = f"{own[-1].filename}, line {own[-1].lineno}: " if own else ""
    return f"{place}{type(error).__name__}: {' '.join(str(error).split())}".removesuffix(": ")


def _is_library(file: str) -> bool:
    homes = (sys.prefix, sys.base_prefix, Path(__file__).parent)
    return file.startswith("<frozen") or any(Path(file).is_relative_to(str(each)) for each in homes)
