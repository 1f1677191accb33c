"""All checks, as one table, judged together."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd
import xarray as xr

from selfreset.registry import models
from selfreset.storage.netcdf import read_dataset, read_datasets
from selfreset.storage.sweeps import split_jobs
from selfreset.verification.check import Check

# For all checks together. Half of the promised 1 in 1,000 leaves room for inexact p-values.
FALSE_ALARM_RATE = 5e-4

_COLUMNS = ("identity", "measured", "error", "exact", "p_value")

Row = tuple[str, str, Check]


def check_study(name: str, study: xr.Dataset, streets: xr.Dataset | None = None) -> Iterator[Row]:
    checks = models()[study.attrs["model"]].identities
    if checks is None:
        return
    for point, job in split_jobs(study):
        label = ", ".join(f"{key} = {value}".removesuffix(".0") for key, value in point.items())
        for check in checks(job) if streets is None else checks(job, streets):
            if _can_be_moved(check):
                yield name, label, check


def check_files(studies: list[str], streets: list[str], cities: dict[str, list[str]]) -> list[Row]:
    """``cities`` names, for each study, the one among ``streets`` that it ran on, if any."""
    networks = read_datasets(streets)
    return [
        row
        for path in map(Path, studies)
        for row in check_study(path.stem, read_dataset(path), *map(networks.get, cities[path.stem]))
    ]


def _can_be_moved(check: Check) -> bool:
    """False if even an error of 100 % in any of its quantities would drown in its noise."""
    return not check.slopes or not max(map(abs, check.slopes.values())) <= check.error


def failing_p_value(checks: int) -> float:
    """Bonferroni's share of the false-alarm rate."""
    return FALSE_ALARM_RATE / max(1, checks)


def verification_table(rows: Iterable[Row]) -> pd.DataFrame:
    """A check passes unless its p-value is below `failing_p_value`."""
    table = pd.DataFrame(
        [{"study": study, "job": job} | vars(check) for study, job, check in rows],
        columns=["study", "job", *_COLUMNS],
    )
    threshold = failing_p_value(len(table))
    table["passed"] = table["p_value"] >= threshold  # so a NaN fails
    table.attrs["note"] = (
        f"A check fails if its p-value is below {threshold:.2g}, so that a correct program fails "
        f"any of the {len(table)} checks in at most 1 of {1 / FALSE_ALARM_RATE:,.0f} runs."
    )
    return table
