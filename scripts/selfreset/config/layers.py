"""Lays config files over each other, so that those written for an earlier release keep working."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from selfreset import released
from selfreset.config.reading import overlay, read_yaml

DEFAULT_STUDIES = Path(__file__).with_name("default_studies.yaml")


def merged_config(
    files: list[Path], overrides: Mapping[str, Any], known: Collection[str]
) -> dict[str, Any]:
    """If a later release gave the name of a user's study to one of ours, theirs counts."""
    layers = [*((read_yaml(file, known), file) for file in files), (dict(overrides), Path())]
    merged: dict[str, Any] = {}
    newer: dict[str, Any] = {}
    displaced: set[str] = set()
    for index, (layer, file) in enumerate(layers):
        blocks = _studies(layer)
        if index == 0:
            # A config.yaml kept from an earlier release lacks the studies of later figures.
            ours = read_yaml(DEFAULT_STUDIES)
            merged["studies"] = {name: ours[name] for name in ours if name not in blocks}
            shipped = blocks | ours
            newer = {name: shipped[name] for name in shipped.keys() - released.STUDIES}
        for name in [name for name in blocks if name in newer]:
            if file.parent.parts[-2:] == ("workflow", "presets") and name in displaced:
                del layer["studies"][name]  # the preset sizes our study, and not theirs
            elif name not in displaced and _is_another_study(blocks[name], newer[name]):
                displaced.add(name)
                _studies(merged).pop(name, None)
        merged = overlay(merged, layer)
    return merged


def _studies(layer: Mapping[str, Any]) -> dict[str, Any]:
    return layer["studies"] if isinstance(layer.get("studies"), dict) else {}


def _is_another_study(block: Any, ours: Any) -> bool:
    """A block that names its model is whole. A copy of ours would have our model and our axes."""
    whole = all(isinstance(each, Mapping) and "model" in each for each in (block, ours))
    return whole and _shape(block) != _shape(ours)


def _shape(block: Mapping[str, Any]) -> tuple[Any, ...]:
    axes = block.get("sweep") if isinstance(block.get("sweep"), Mapping) else {}
    return block["model"], set(axes or ()), bool(block.get("cases"))
