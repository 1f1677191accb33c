"""The reference page of the config, from its typed model."""

import json
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel

from selfreset.config.model import Config
from selfreset.config.study import Study
from selfreset.manual.schema import schema_of, study_keys
from selfreset.parameters.base import Limits
from selfreset.parameters.city import City
from selfreset.registry import models, parameters_of

_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
_BOUNDS |= {"le": "≤", "lt": "<"}  # as pydantic names a bound that follows a validator
_SECTIONS: dict[str, type[BaseModel]] = {
    "Top level": Config,
    "`limits`": Limits,
    "An entry of `cities`": City,
    "An entry of `studies`": Study,
}


def reference_tables() -> str:
    tables = [_table(title, model, model.model_fields) for title, model in _SECTIONS.items()]
    tables += [
        _table(f"Model `{name}`", parameters_of(name), study_keys(name)) for name in models()
    ]
    return "\n\n".join(tables)


def _table(title: str, model: type[BaseModel], keys: Iterable[str]) -> str:
    properties = schema_of(model)["properties"]
    lines = [f"### {title}", "", "| key | default | allowed | meaning |", "|---|---|---|---|"]
    for key in keys:
        field = model.model_fields[key]
        if field.is_required():
            default = "required"
        elif field.default_factory or field.default in (None, {}, []):
            default = ""
        else:
            default = f"`{json.dumps(field.default)}`".replace('"', "")
        meaning = " ".join((field.description or "").split()).replace("|", r"\|")
        lines.append(f"| `{key}` | {default} | {_allowed(properties[key])} | {meaning} |")
    return "\n".join(lines)


def _allowed(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:
        return _allowed(schema["anyOf"][0])
    if "enum" in schema:
        return ", ".join(f"`{choice}`" for choice in schema["enum"])
    bounds = [f"{sign} {schema[key]:,}" for key, sign in _BOUNDS.items() if key in schema]
    kinds = {"array": "list", "boolean": "`true`, `false`", "string": "text", "object": "section"}
    return ", ".join(bounds) or kinds.get(str(schema.get("type", "object")), "number")
