"""Follows names to the code that a function can run, and hashes it. Snakemake and numba do not.

A top-level definition counts if counted code names it. So does every statement of its file that
may have an effect on others, such as a call or a loop, and those of the user's files it imports.
Nothing is imported for this. Libraries count by the names that are taken from them.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from selfreset.released import MOVED
from selfreset.sources.modules import OURS, Module, submodule, top_module
from selfreset.sources.modules import PACKAGE as PACKAGE
from selfreset.sources.outline import CODE_NAME, EVERYTHING, Import, Outline, Statement, outline_of

# What starts, finds, saves and reports on the work. Tests show that none of it changes a number.
PLUMBING = tuple(
    f"{OURS}.{name}."
    for name in (
        *("pipeline", "registry", "deferred", "named_code", "released", "sources"),
        *("caches", "errors", "surroundings", "version", "storage.atomic", "storage.netcdf"),
        *("runtime.checkpoint", "runtime.run_state", "runtime.parallel", "runtime.locks"),
        *("runtime.code_cache", "runtime.numba_internals.keep_on_disk"),
    )
)
_ONLY_PLANS_WITH_ESTIMATES = (f"{OURS}.runtime.", f"{OURS}.parameters.")
_CHANGES_OTHERS = {"setattr", "delattr", "next", EVERYTHING}


def digest(*names: str, script: Path | None = None) -> str:
    """One hash of all the code behind these names, each ``module:name`` or a whole module."""
    return hashlib.sha256(json.dumps(Code(names, script).hashes()).encode()).hexdigest()


def named_in(value: Any) -> Iterator[str]:
    """Each ``module:name`` among plain values, however they are nested."""
    if isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from named_in(each)
    elif isinstance(value, str) and CODE_NAME.fullmatch(value):
        yield value


class Code:
    """All that ``names`` and ``script`` can run."""

    def __init__(self, names: Iterable[str], script: Path | None = None) -> None:
        entries = [name.partition(":")[::2] for name in names]
        self._named = {module.partition(".")[0] for module, _ in entries}
        self._modules: dict[str, Module | None] = {}
        self._outlines: dict[Module, Outline] = {}
        self._statements: dict[str, dict[int, str]] = defaultdict(dict)
        self._imports: dict[str, dict[int, tuple[str, str]]] = defaultdict(dict)
        self._estimates: set[str] = set()
        self._asked: set[tuple[Module, str]] = set()
        self._waiting = [(Module(script.name, script, ()), EVERYTHING)] if script else []
        for module, name in entries:
            self._ask(f"{module}.{name or EVERYTHING}", or_everything=True)
        while self._waiting:
            if (wanted := self._waiting.pop()) not in self._asked:
                self._asked.add(wanted)
                self._follow(*wanted)
            if not self._waiting:
                self._count_estimates_in_use()

    def hashes(self) -> dict[str, str]:
        """For each module, of what counts in it."""
        found = {}
        for name in sorted({*self._statements, *self._imports}):
            statements = [text for _, text in sorted(self._statements[name].items())]
            imports = dict.fromkeys(pair for _, pair in sorted(self._imports[name].items()))
            counted = json.dumps([statements, sorted(imports, key=lambda pair: pair[0])])
            found[name] = hashlib.sha256(counted.encode()).hexdigest()
        return found

    def homes(self) -> dict[str, str]:
        """The folder that holds each of the user's top-level modules."""
        found = (module for module in self._modules.values() if module and module.name != OURS)
        return {m.name: str(m.home.absolute()) for m in found if "." not in m.name}

    def _module(self, name: str) -> Module | None:
        if name not in self._modules:
            above, _, last = MOVED.get(name, name).rpartition(".")
            if not above:
                self._modules[name] = top_module(last, last in self._named)
            else:
                parent = self._module(above)
                self._modules[name] = parent and submodule(parent, last)
        return self._modules[name]

    def _ask(self, dotted: str, or_everything: bool = False, just_load: bool = False) -> None:
        """Walk down the packages of a name, such as ``mylab.rules.lean.py_func``."""
        top, *rest = dotted.split(".")
        module = self._module(top)
        for old in filter(lambda old: f"{dotted}.".startswith(f"{old}."), MOVED):
            module, rest = self._module(MOVED[old]), dotted.removeprefix(old).split(".")[1:]
        if module is None or ".".join([module.name, *rest, ""]).startswith(PLUMBING):
            return
        if just_load and top == OURS:
            return  # importing a module of ours changes no other
        while module:
            inner = self._module(f"{module.name}.{rest[0]}") if rest else None
            if just_load:
                wanted = ""
            elif rest and self._knows(module, rest[0]):
                # A package may bind a module's name to something in that module.
                wanted = rest[0] if inner else ".".join(rest)
            elif inner:
                wanted = ""
            elif rest and top == OURS:  # such as `sr.walk`, which is looked up when it runs
                wanted = EVERYTHING if or_everything else ""
            else:  # the module itself is used, or a name that it makes when it runs
                wanted = EVERYTHING
            self._waiting.append((module, wanted))
            module, rest = inner, rest[1:]

    def _outline(self, module: Module) -> Outline:
        if module not in self._outlines:
            self._outlines[module] = outline_of(module.file) if module.file else Outline([], [])
        return self._outlines[module]

    def _knows(self, module: Module, name: str) -> bool:
        statements, imports = self._outline(module)
        defined = any(name in each.defines for each in statements)
        return defined or any(each.name in (name, EVERYTHING) for each in imports)

    def _follow(self, module: Module, wanted: str) -> None:
        """``wanted`` is a dotted name as the module spells it, or empty for importing it."""
        statements, imports = self._outline(module)
        first, dot, rest = wanted.partition(".")
        if not wanted and module.name == OURS:
            return
        self._waiting.append((module, ""))
        for index, each in enumerate(statements):
            is_wanted = not each.is_estimate if wanted == EVERYTHING else first in each.defines
            if is_wanted or (not wanted and self._has_effect(module, each)):
                self._count(module, index, each)
        for index, line in enumerate(imports):
            target = _absolute(line.target, module)
            if not wanted:
                self._ask(_absolute(line.loads, module), just_load=True)
            elif line.name == EVERYTHING:
                self._imports[module.name][index] = line.name, target
                self._ask_through_star(target.removesuffix(".*"), wanted)
            elif wanted == EVERYTHING or line.name == first:
                if not f"{target}.".startswith(PLUMBING):
                    self._imports[module.name][index] = line.name, target
                self._ask(target + dot + rest)
                if not rest and line.loads:
                    self._ask(_absolute(line.loads, module))

    def _ask_through_star(self, name: str, wanted: str) -> None:
        first = wanted.partition(".")[0]
        if (module := self._module(name)) and (
            first == EVERYTHING or self._knows(module, first) or self._module(f"{name}.{first}")
        ):
            self._ask(f"{name}.{wanted}")

    def _count(self, module: Module, index: int, statement: Statement) -> None:
        if index in self._statements[module.name]:
            return
        self._statements[module.name][index] = statement.hash
        self._waiting += [(module, name) for name in statement.uses if name[0] != "."]
        if not module.name.startswith(_ONLY_PLANS_WITH_ESTIMATES):
            self._estimates.update(name for name in statement.uses if name[0] == ".")
        for name in statement.named:
            self._ask(_absolute(name, module).replace(":", "."), just_load=":" not in name)

    def _count_estimates_in_use(self) -> None:
        """An estimate of a run's cost counts only if the model itself reads it."""
        for module, (statements, _) in list(self._outlines.items()) if self._estimates else ():
            for index, each in enumerate(statements):
                if self._estimates.intersection(each.defines) and module.name in self._statements:
                    self._count(module, index, each)

    def _has_effect(self, module: Module, statement: Statement) -> bool:
        """Can it change what it does not define? Calling the user's own code always can."""
        statements, imports = self._outline(module)
        called = {name.partition(".")[0] for name in statement.calls}
        taken = (each for each in imports if each.name in called or each.name == EVERYTHING)
        return (
            not statement.defines
            or bool(called & _CHANGES_OTHERS)
            or any(called.intersection(each.defines) for each in statements)
            or (bool(called) and any(self._is_users(each, module) for each in taken))
        )

    def _is_users(self, line: Import, module: Module) -> bool:
        top = _absolute(line.target, module).partition(".")[0]
        return line.target.startswith(".") or (top != OURS and self._module(top) is not None)


def _absolute(name: str, module: Module) -> str:
    """A name from a relative import in ``module``, or from any other."""
    tail = name.lstrip(".")
    if tail == name:
        return name
    parts = module.name.split(".")
    kept = len(parts) + bool(module.folders) - (len(name) - len(tail))
    return ".".join(filter(None, [*parts[: max(kept, 0)], tail]))
