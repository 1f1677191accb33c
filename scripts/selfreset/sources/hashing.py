"""Hashes Python source by its syntax tree, so that comments, docstrings and layout do not count.

The hash is the same under every version of Python.
"""

import ast
import hashlib
import linecache
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType
from typing import Any


def source_hash(source: bytes | str) -> str:
    """What is no Python, such as a compiled extension, counts byte by byte.

    >>> source_hash("x = (1)  # one") == source_hash("'Sets x.'\\nx=1") != source_hash("x = 2")
    True
    """
    try:
        return tree_hash(parsed(source))
    except (SyntaxError, ValueError, RecursionError):
        return short_hash(source)


def parsed(source: bytes | str) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):  # Python warns when it runs the file
        return ast.parse(source)


def tree_hash(node: ast.AST) -> str:
    return short_hash(_spelled(node))


def short_hash(text: bytes | str) -> str:
    return hashlib.sha256(text.encode() if isinstance(text, str) else text).hexdigest()[:16]


def _spelled(node: Any) -> str:
    """As `ast.dump`, without docstrings and without what differs between versions of Python."""
    if isinstance(node, ast.Constant):
        return f"({node.value!a})"
    if isinstance(node, ast.JoinedStr):
        return f"f{_spelled(list(_merged(node.values)))}"
    if isinstance(node, ast.AST):
        fields = ((name, _spelled(value)) for name, value in ast.iter_fields(node))
        listed = ",".join(f"{name}={text}" for name, text in fields if text not in ("None", "[]"))
        return f"{type(node).__name__}({listed})"
    if isinstance(node, list):
        return f"[{','.join(_spelled(each) for each in node if not _does_nothing(each))}]"
    return ascii(node)


def _does_nothing(node: Any) -> bool:
    is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_text or isinstance(node, ast.Pass)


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


@lru_cache(maxsize=256)
def function_hash(code: CodeType) -> str:
    """Of a function's own text, as ``kind:digits``. Only hashes of one kind can be compared.

    Bytecode has to serve for a function that has no source, such as one made by `eval`.
    """
    linecache.checkcache(code.co_filename)
    with suppress(SyntaxError, ValueError):
        tree = parsed("".join(linecache.getlines(code.co_filename)))
        if found := [node for node in ast.walk(tree) if _defines(node, code)]:
            function: Any = found[-1]
            arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
            parts = [list(arguments), function.args.defaults, function.args.kw_defaults]
            return f"source:{short_hash(_spelled([*parts, function.body]))}"
    return f"{sys.implementation.cache_tag}:{short_hash(repr(_bytecode(code)))}"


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


def _bytecode(code: CodeType) -> list[Any]:
    constants = [_bytecode(each) if isinstance(each, CodeType) else each for each in code.co_consts]
    return [code.co_code, code.co_names, constants]
