"""The config's JSON schema, from its typed model."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import PydanticOmit

from selfreset.config.model import Config
from selfreset.registry import models, parameters_of

_RANGE = {
    "type": "object",
    "properties": {"from": {}, "to": {}, "count": {}, "spacing": {"enum": ["linear", "log"]}},
    "additionalProperties": False,
}
_CASE = {"type": ["object", "null"]}  # an empty case has the fixed parameters alone
_SCALAR = {"type": ["number", "string", "boolean"]}


class _AsWritten(GenerateJsonSchema):
    """Allows what the validators allow: numbers as text, and one value or a range for a list."""

    def handle_invalid_for_json_schema(self, schema: Any, error_info: str) -> Any:
        raise PydanticOmit  # a Python object, which no config can hold

    def float_schema(self, schema: Any) -> dict[str, Any]:
        return super().float_schema(schema) | {"type": ["number", "string"]}

    def int_schema(self, schema: Any) -> dict[str, Any]:
        return super().int_schema(schema) | {"type": ["number", "string"]}

    def list_schema(self, schema: Any) -> dict[str, Any]:
        return {"anyOf": [super().list_schema(schema) | {"minItems": 1}, _SCALAR, _RANGE]}

    def model_fields_schema(self, schema: Any) -> dict[str, Any]:
        fields = super().model_fields_schema(schema)
        fields.pop("required", None)  # an overlay may hold any part
        return fields

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def schema_of(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema(schema_generator=_AsWritten)


def study_keys(model: str) -> list[str]:
    return [name for name in parameters_of(model).settable() if name != "replicas"]


def config_schema() -> dict[str, Any]:
    schema = schema_of(Config)
    study = schema["$defs"]["Study"]
    study["allOf"] = [_study_of(model) for model in models()]
    study["properties"]["model"]["examples"] = list(models())  # a plugin may add others
    study["properties"]["cases"]["additionalProperties"] = _CASE
    return {"$schema": _AsWritten.schema_dialect, **schema}


def _study_of(model: str) -> dict[str, Any]:
    properties, keys = schema_of(parameters_of(model))["properties"], study_keys(model)
    ours = {"propertyNames": {"enum": keys}}
    # A user's function brings keys that no schema can know.
    named = {"anyOf": [{"type": "string", "pattern": ":"}, {"type": "array"}]}
    functions = [
        {"required": [part], "properties": {part: {"required": [key], "properties": {key: named}}}}
        for part in ("fixed", "sweep")
        for key in parameters_of(model).roles()
    ]
    return {
        "if": {"properties": {"model": {"const": model}}, "required": ["model"]},
        "then": {
            "properties": {"fixed": {"properties": {key: properties[key] for key in keys}}},
            "anyOf": [
                {"properties": {"fixed": ours, "sweep": ours}},
                {"required": ["cases"]},
                *functions,
            ],
        },
    }
