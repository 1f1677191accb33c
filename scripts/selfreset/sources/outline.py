"""Outlines a Python file: what each top-level statement defines and uses, and a hash of it.

The hash is of the syntax tree, so comments and formatting do not enter it. It is the same under
every version of Python.
"""

import ast
import hashlib
import json
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from selfreset.caches import cache_folders, write_to_cache

EVERYTHING = "*"
CODE_NAME = re.compile(r"[^\W\d]\w*(\.\w+)*:[\w.<>]+")  # such as mylab:lean

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_DEFINITIONS = (*_FUNCTIONS, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)
_LOOKS_UP_BY_TEXT = {"globals", "eval", "exec"}
_NAMES_ONLY = {"TYPE_CHECKING", "deferred_imports"}  # blocks whose imports are not run
# These members of a model's parameters are outlined apart from their class, as `.cost` and so on.
_ESTIMATE = re.compile(r"cost|result_bytes|labels|_?(seconds|events)_per_\w+")
_MODEL_BASE = re.compile(r"(Parameters|Part)$")


class Statement(NamedTuple):
    """Names are dotted, as they are written."""

    hash: str
    defines: list[str]  # none if it is there for its effect, as a call or a loop is
    uses: list[str]
    calls: list[str]  # when its module is imported
    named: list[str]  # code that it names in text: module:name, or a module that it imports

    @property
    def is_estimate(self) -> bool:
        return any(name.startswith(".") for name in self.defines)


class Import(NamedTuple):
    name: str  # by which the file knows it
    target: str  # what that name stands for; a relative one starts with dots
    loads: str  # `import a.b` loads more than it names; empty if nothing is loaded at once


class Outline(NamedTuple):
    statements: list[Statement]
    imports: list[Import]


def outline_of(file: Path) -> Outline:
    found = file.stat()
    return _outline_of(file, found.st_mtime_ns, found.st_size)


@cache
def _outline_of(file: Path, *_version: int) -> Outline:
    """Kept on disk by content, since parsing would double the time that planning takes."""
    source = file.read_bytes()
    name = f"outlines/{hashlib.sha256(_own_source() + source).hexdigest()[:32]}.json"
    for folder in cache_folders():
        with suppress(OSError, ValueError, TypeError):
            statements, imports = json.loads((folder / name).read_bytes())
            return Outline([Statement(*s) for s in statements], [Import(*i) for i in imports])
    made = outline(source)
    write_to_cache(name, json.dumps(made).encode())
    return made


@cache
def _own_source() -> bytes:
    return Path(__file__).read_bytes()


def outline(source: bytes | str) -> Outline:
    """
    >>> outline("def f(x): return np.sqrt(x)  # a root").statements[0][1:3]
    (['f'], ['np.sqrt'])
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = _WithoutWords().visit(ast.parse(source))
        made = Outline([], [])
        for node in tree.body:
            _add(node, made)
    except (SyntaxError, ValueError, RecursionError):  # such as a compiled extension
        return Outline([Statement(_hash(repr(source)), [], [], [], [])], [])
    return made


def _add(node: ast.stmt, made: Outline) -> None:
    if isinstance(node, _IMPORTS):
        made.imports.extend(_imports(node))
        return
    match node:
        case ast.Assign([ast.Name(name)], ast.Call(ast.Name("deferred"), [package])):
            made.imports.append(Import(name, str(getattr(package, "value", ".")), ""))
            return
    if isinstance(node, ast.If | ast.With) and not getattr(node, "orelse", None):
        head = node.test if isinstance(node, ast.If) else node.items[0].context_expr
        if ast.unparse(head) == "__name__ == '__main__'":
            return
        if _dotted(getattr(head, "func", head)).rpartition(".")[2] in _NAMES_ONLY:
            known = len(made.imports)
            for inner in node.body:
                _add(inner, made)
            made.imports[known:] = [each._replace(loads="") for each in made.imports[known:]]
            return
    for member in _take_estimates(node):
        _add(member, made)
        last = made.statements.pop()
        made.statements.append(last._replace(defines=[f".{last.defines[0]}"], calls=[]))
    inside = [i for n in ast.walk(node) if isinstance(n, _IMPORTS) for i in _imports(n)]
    made.imports.extend(each._replace(loads="") for each in inside)
    named = {each.loads for each in inside} | set(_named_in_text(node))
    uses, calls = sorted({*_uses(node), *_estimates_used(node)}), sorted(set(_calls(node)))
    made.statements.append(
        Statement(_hash(_spelled(node)), _defines(node), uses, calls, sorted(named))
    )


def _imports(node: ast.Import | ast.ImportFrom) -> Iterator[Import]:
    for alias in node.names:
        if isinstance(node, ast.Import):
            top = alias.name.partition(".")[0]
            yield Import(alias.asname or top, alias.name if alias.asname else top, alias.name)
        else:
            name = f"{node.module}.{alias.name}" if node.module else alias.name
            target = "." * node.level + name
            yield Import(alias.asname or alias.name, target, target)


def _defines(node: ast.stmt) -> list[str]:
    if isinstance(node, _DEFINITIONS):
        return [node.name]
    if isinstance(node, ast.Assign | ast.AnnAssign):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        parts = [part for target in targets for part in ast.walk(target)]
        parts += [part for part in ast.walk(node) if isinstance(part, ast.NamedExpr)]
        if not any(isinstance(p, ast.Attribute | ast.Subscript | ast.NamedExpr) for p in parts):
            return [part.id for part in parts if isinstance(part, ast.Name)]
    return []


def _uses(node: ast.AST, arguments: frozenset[str] = frozenset()) -> Iterator[str]:
    """A local variable passes for the global one of its name, but an argument does not."""
    if isinstance(node, ast.Name | ast.Attribute) and (name := _dotted(node)):
        if name in _LOOKS_UP_BY_TEXT or name.endswith("sys.modules"):
            yield EVERYTHING
        elif name.partition(".")[0] not in arguments:
            yield name
        return
    body, inner = [], arguments
    if isinstance(node, _FUNCTIONS):
        body, given = node.body, ast.iter_child_nodes(node.args)
        inner = arguments | {each.arg for each in given if isinstance(each, ast.arg)}
    for child in ast.iter_child_nodes(node):
        yield from _uses(child, inner if child in body else arguments)


def _calls(node: ast.AST) -> Iterator[str]:
    """Decorators and base classes are among them, and so is what a decorator is given."""
    if isinstance(node, ast.Call):
        yield from [name] if (name := _dotted(node.func)) else _uses(node.func)
    if isinstance(node, _DEFINITIONS):
        for each in [*node.decorator_list, *getattr(node, "bases", ())]:
            is_ours = _dotted(getattr(each, "func", each)).endswith("simulation")
            yield from _uses(getattr(each, "func", each) if is_ours else each)
    later = node.body if isinstance(node, _FUNCTIONS) else []
    for child in ast.iter_child_nodes(node):
        if child not in later:
            yield from _calls(child)


def _named_in_text(node: ast.AST) -> Iterator[str]:
    for each in ast.walk(node):
        match each:
            case ast.Constant(str(text)) if CODE_NAME.fullmatch(text):
                yield text
            case ast.Call(function, [ast.Constant(str(module)), *_]):
                if _dotted(function).endswith(("import_module", "__import__", "module_named")):
                    yield f"{module}:{EVERYTHING}"


def _dotted(node: ast.AST) -> str:
    """``a.b.c`` as text; empty for any other kind of expression."""
    if isinstance(node, ast.Attribute):
        return (owner := _dotted(node.value)) and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


class _WithoutWords(ast.NodeTransformer):
    """Removes docstrings and help texts."""

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_Pass(self, node: ast.Pass) -> None:
        return None

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if _dotted(node.func).rpartition(".")[2] == "Field":
            node.keywords = [each for each in node.keywords if each.arg != "description"]
        return self.generic_visit(node)


def _take_estimates(node: ast.stmt) -> list[ast.stmt]:
    if not isinstance(node, ast.ClassDef):
        return []
    if not any(map(_MODEL_BASE.search, [node.name, *map(_dotted, node.bases)])):
        return []
    taken = list(filter(_is_estimate, node.body))
    node.body = [member for member in node.body if member not in taken]
    return taken


def _is_estimate(node: ast.stmt) -> bool:
    """A parameter may have such a name too."""
    is_field = isinstance(node, ast.AnnAssign) and "ClassVar" not in ast.unparse(node.annotation)
    return not is_field and bool(_ESTIMATE.fullmatch(" ".join(_defines(node))))


def _estimates_used(node: ast.stmt) -> Iterator[str]:
    for each in ast.walk(node):
        match each:
            case ast.Attribute(attr=name) | ast.Constant(str(name)) if _ESTIMATE.fullmatch(name):
                yield f".{name}"


def _spelled(node: Any) -> str:
    """As `ast.dump`, without what differs between versions of Python."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):
        return f"f{_spelled(list(_merged(node.values)))}"
    if isinstance(node, ast.AST):
        fields = (f"{k}={_spelled(v)}" for k, v in ast.iter_fields(node) if v not in (None, []))
        return f"{type(node).__name__}({','.join(fields)})"
    return f"[{','.join(map(_spelled, node))}]" if isinstance(node, list) else ascii(node)


def _merged(parts: Iterable[ast.expr]) -> Iterator[ast.expr | str]:
    """Versions of Python cut the text of an f-string in different places."""
    text = ""
    for part in parts:
        if isinstance(part, ast.Constant):
            text += str(part.value)
        else:
            yield from (text, part)
            text = ""
    yield text


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
