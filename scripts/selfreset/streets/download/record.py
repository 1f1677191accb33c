"""The record beside a downloaded file: where it came from, when, and its checksum."""

import hashlib
import json
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from selfreset.storage.atomic import write_text

_LICENCE = "© OpenStreetMap contributors, Open Database License 1.0"


def record_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.json")


def file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_record(path: Path, checksum: str, facts: Mapping[str, Any]) -> None:
    today = datetime.now(UTC).date().isoformat()
    record = {**facts, "date": today, "sha256": checksum, "licence": _LICENCE}
    write_text(json.dumps(record, indent=2, ensure_ascii=False) + "\n", record_path(path))


def read_record(path: Path, checksum: str) -> dict[str, Any]:
    """Empty if there is no record, or the file has since been replaced."""
    try:
        record = json.loads(record_path(path).read_bytes())
        return record if record["sha256"] == checksum else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
