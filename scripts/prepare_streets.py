"""Reads a city's street files, or generates the stand-in."""

from selfreset.pipeline.job import log, run_job  # isort: skip

from pathlib import Path
from typing import Any

from selfreset.parameters.city import City
from selfreset.storage.netcdf import write_dataset
from selfreset.streets.prepare import prepare_city


def main(city: dict[str, Any], checksums: list[str], record: str, output: str) -> None:
    log(f"SHA-256 of the files: {checksums}")
    streets = prepare_city(City.checked(city))
    failure = Path(record).read_text(encoding="utf-8") if Path(record).exists() else ""
    if failure and streets.attrs["stand_in"]:
        streets.attrs["notice"] += f" {failure}"
    for key in ("dropped", "quarter_notice", "notice"):
        if text := streets.attrs.get(key):
            print(text)
            log(text)
    write_dataset(streets, output)
    # An empty record marks a download that worked; without it, deleted files are fetched again.
    if not failure:
        Path(record).unlink(missing_ok=True)


run_job(main)
