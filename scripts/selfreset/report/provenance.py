"""What a run was made from: parameters, versions and time, as its own files record them."""

import csv
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from selfreset.storage.netcdf import read_dataset
from selfreset.storage.sweeps import swept_names
from selfreset.storage.tables import readable

_LONGEST_LIST = 30
_FUNCTION = re.compile(r"[A-Za-z_][\w.]*:[A-Za-z_]\w*")  # as a config names one


class StudyRecord(NamedTuple):
    model: str
    swept: dict[str, str]
    fixed: dict[str, str]
    versions: dict[str, str]

    @property
    def functions(self) -> list[str]:
        """The user's own, such as a rule, that some job of the study runs."""
        return _FUNCTION.findall(" ".join([*self.swept.values(), *self.fixed.values()]))


class RuleTime(NamedTuple):
    rule: str
    jobs: int
    seconds: float


def study_record(path: str) -> StudyRecord:
    with read_dataset(path) as study:
        fixed = json.loads(study.attrs["parameters"])
        swept = {name: _shown(study[name].values.tolist()) for name in swept_names(study)}
        for case, own in json.loads(study.attrs.get("cases", "{}")).items():
            swept.pop("case", None)
            swept[f"case {case}"] = f"({', '.join(f'{k}: {_shown(v)}' for k, v in own.items())})"
        return StudyRecord(
            model=study.attrs["model"],
            swept=swept,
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


def rule_times(folders: Iterable[Path]) -> list[RuleTime]:
    """From Snakemake's benchmark of each job's latest run; the costliest rule first."""
    times = []
    for folder in folders:
        texts = [file.read_text(encoding="utf-8") for file in folder.rglob("*.tsv")]
        rows = [row for text in texts for row in csv.DictReader(text.splitlines(), delimiter="\t")]
        if rows:
            times.append(RuleTime(folder.name, len(rows), sum(float(row["s"]) for row in rows)))
    return sorted(times, key=lambda each: -each.seconds)
