"""The reference page of the config, from its typed model."""

import json
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel

from selfreset.claims.wording import rounded
from selfreset.config.model import Config
from selfreset.config.study import Study
from selfreset.manual.schema import schema_of, study_keys
from selfreset.parameters.base import Limits
from selfreset.parameters.choices import described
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
_SHARED_FROM = 8  # so many keys, if an earlier model has them alike, are named and not repeated


def reference_tables() -> str:
    tables = [_table(title, _rows(model, model.model_fields)) for title, model in _SECTIONS.items()]
    earlier: dict[str, dict[str, str]] = {}
    for name in sorted(models(), key=lambda name: name != "particles"):
        rows = _rows(parameters_of(name), study_keys(name))
        tables.append(_model_table(name, rows, earlier))
        earlier[name] = rows
    return "\n\n".join(tables)


def _model_table(name: str, rows: dict[str, str], earlier: dict[str, dict[str, str]]) -> str:
    for other, its_rows in earlier.items():
        shared = [key for key in rows if rows[key] == its_rows.get(key)]
        if len(shared) >= _SHARED_FROM:
            own = {key: row for key, row in rows.items() if key not in shared}
            keys = ", ".join(f"`{key}`" for key in shared)
            return f"{_table(f'Model `{name}`', own)}\n\nThese keys are as for `{other}`: {keys}."
    return _table(f"Model `{name}`", rows)


def _table(title: str, rows: dict[str, str]) -> str:
    head = [f"### {title}", "", "| key | default | allowed | meaning |", "|---|---|---|---|"]
    return "\n".join([*head, *rows.values()])


def _rows(model: type[BaseModel], keys: Iterable[str]) -> dict[str, str]:
    properties, rows = schema_of(model)["properties"], {}
    for key in keys:
        field = model.model_fields[key]
        if field.is_required():
            default = "required"
        elif field.default_factory or field.default in (None, {}, []):
            default = ""
        else:
            default = f"`{json.dumps(field.default)}`".replace('"', "")
        meaning = " ".join(described(field).split()).replace("|", r"\|")
        rows[key] = f"| `{key}` | {default} | {_allowed(properties[key])} | {meaning} |"
    return rows


def _allowed(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:
        return _allowed(schema["anyOf"][0])
    if "enum" in schema:
        return "name"  # its meaning lists them
    bounds = [f"{sign} {_number(schema[key])}" for key, sign in _BOUNDS.items() if key in schema]
    kinds = {"array": "list", "boolean": "`true`, `false`", "string": "text", "object": "section"}
    return ", ".join(bounds) or kinds.get(str(schema.get("type", "object")), "number")


def _number(value: float) -> str:
    """With a power of ten, where that is both exact and shorter."""
    whole = f"{value:,.12g}"
    is_round = float(f"{value:.1g}") == value
    return min(whole, rounded(value), key=len) if is_round else whole
