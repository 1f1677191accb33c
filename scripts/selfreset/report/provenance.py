"""What a run was made from: parameters, versions and time, as its own files record them."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from selfreset.storage.sweeps import swept_names
from selfreset.storage.tables import readable

_FINISHED = re.compile(r"finished: ([\d.]+) s wall, ([\d.]+) s CPU\s*$")
_LONGEST_LIST = 30


class StudyRecord(NamedTuple):
    model: str
    swept: dict[str, str]
    fixed: dict[str, str]
    versions: dict[str, str]


class RuleTime(NamedTuple):
    rule: str
    jobs: int
    wall: float
    cpu: float


def study_record(path: str) -> StudyRecord:
    with xr.open_dataset(path, engine="netcdf4", decode_timedelta=False) as study:
        fixed = json.loads(study.attrs["parameters"])
        return StudyRecord(
            model=study.attrs["model"],
            swept={name: _shown(study[name].values.tolist()) for name in swept_names(study)},
            fixed={name: _shown(value) for name, value in fixed.items() if value is not None},
            versions={
                key.removesuffix("_version"): str(value)
                for key, value in study.attrs.items()
                if key.endswith("_version")
            },
        )


def _shown(value: Any) -> str:
    if not isinstance(value, list):
        return f"{value:.12g}" if isinstance(value, float) else str(value)
    if len(value) > _LONGEST_LIST:
        return f"{len(value)} values from {readable(value[0])} to {readable(value[-1])}"
    return ", ".join(map(_shown, value))


def versions(records: Iterable[StudyRecord]) -> dict[str, str]:
    seen: dict[str, set[str]] = {}
    for record in records:
        for name, version in record.versions.items():
            seen.setdefault(name, set()).add(version)
    return {name: ", ".join(sorted(found)) for name, found in seen.items()}


def rule_times(logs: Path) -> list[RuleTime]:
    """From the last line of each job's latest log; the costliest rule first."""
    times = []
    for folder in filter(Path.is_dir, logs.glob("*")):
        ends = [_FINISHED.search(log.read_text(errors="replace")) for log in folder.glob("*.log")]
        if seconds := [(float(end[1]), float(end[2])) for end in ends if end]:
            wall, cpu = map(sum, zip(*seconds, strict=True))
            times.append(RuleTime(folder.name, len(seconds), wall, cpu))
    return sorted(times, key=lambda each: -each.cpu)
