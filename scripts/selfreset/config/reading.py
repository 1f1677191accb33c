"""Reads YAML files, however they were saved, and lays them over each other."""

import json
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from selfreset.errors import InputError
from selfreset.storage.text import decode

_WHOLE_RANGE = {"from", "to", "count"}
_MERGE_TAG = "tag:yaml.org,2002:merge"


class _TextLoader(yaml.SafeLoader):
    """Leaves scalars as text for the typed model: YAML itself reads 010 as 8 and `no` as false."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        lines: dict[str, int] = {}
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.tag == _MERGE_TAG:
                continue
            if key.value in lines:
                problem = f"duplicate key '{key.value}', first on line {lines[key.value]}; keep one"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[key.value] = key.start_mark.line + 1
        _refuse_decimal_commas(node)
        # Flattening a merge key rewrites the node, which an alias may bring here again.
        own = yaml.MappingNode(node.tag, list(node.value), node.start_mark, node.end_mark)
        return super().construct_mapping(own, deep)

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        super().flatten_mapping(node)
        node.value = list({str(key.value): (key, value) for key, value in node.value}.values())


def _refuse_decimal_commas(node: yaml.MappingNode) -> None:
    """In braces, YAML reads ``rho: 0,25`` as ``rho: 0`` and an empty key ``25``."""
    for (key, value), (stray, nothing) in pairwise(node.value):
        if node.flow_style and nothing.value == "" and str(stray.value)[:1].isdigit():
            problem = (
                f"{key.value}: {value.value},{stray.value} needs a decimal point, or [brackets]"
            )
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)


_TextLoader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith((":null", ":merge"))]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


def _nodes_in(node: yaml.Node, found: set[yaml.Node]) -> set[yaml.Node]:
    if node not in found:
        found.add(node)
        for item in node.value if isinstance(node, yaml.CollectionNode) else ():
            _nodes_in(item[1] if isinstance(item, tuple) else item, found)
    return found


def _load(text: str, known: Collection[str]) -> Any:
    """Leaves out unknown top-level keys that are only there to hold anchors for the others."""
    with suppress(ValueError):
        json.loads(text)
        text = text.replace("\t", " ")  # JSON allows tabs between its words, and YAML does not
    loader = _TextLoader(text)
    root = loader.get_single_node()
    if not isinstance(root, yaml.MappingNode):
        return root and loader.construct_document(root)
    nodes = {str(key.value): _nodes_in(value, set()) for key, value in root.value}
    used = set().union(*(nodes[key] for key in nodes if key in known))
    return {
        key: value
        for key, value in loader.construct_document(root).items()
        if key in known or not (nodes.get(key, set()) & used or re.match(r"[_.]|x-", str(key)))
    }


def read_yaml(path: Path, known: Collection[str] = ()) -> dict[str, Any]:
    try:
        content = _load(decode(path.read_bytes()), known)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: not text in a known encoding; save it as UTF-8") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        hint = "; indent with spaces, not tabs" if r"'\t'" in str(error.problem) else ""
        raise InputError(f"{path}{line}: {error.problem}{hint}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: {' '.join(str(error).split())}") from None
    if content is not None and not isinstance(content, dict):
        raise InputError(f"{path}: must hold keys and values, such as 'seed: 1'")
    return content or {}


def overlay(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Sections merge key by key; lists, whole ranges and single values replace."""
    merged = dict(base)
    for key, new in changes.items():
        old = merged.get(key)
        if isinstance(old, Mapping) and isinstance(new, Mapping) and not set(new) >= _WHOLE_RANGE:
            merged[key] = overlay(old, new)
        elif new is None and isinstance(old, Mapping) and "from" not in old:
            continue  # a section with all its lines commented out changes nothing
        else:
            merged[key] = new
    return merged
