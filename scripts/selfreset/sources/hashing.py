"""Hashes Python source by its syntax tree, so that comments, docstrings and layout do not count.

The hash is the same under every version of Python.
"""

import ast
import hashlib
import warnings
from collections.abc import Iterable, Iterator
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
