"""The record beside a downloaded file: where it came from, when, and its checksum."""

import hashlib
import json
from pathlib import Path


def record_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.json")


def file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def download_date(path: Path, checksum: str) -> str:
    """The day of the download; empty if there is no record, or the file has since been replaced."""
    try:
        record = json.loads(record_path(path).read_bytes())
        return str(record["date"]) if record["sha256"] == checksum else ""
    except (OSError, ValueError, KeyError, TypeError):
        return ""
