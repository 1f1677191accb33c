"""Reads a city's street files, or generates the stand-in."""

from selfreset.pipeline.job import log, run_job  # isort: skip

from typing import Any

from selfreset.parameters.city import City
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import write_dataset
from selfreset.streets.prepare import prepare_city


def main(city: dict[str, Any], output: list[str], fingerprint: str) -> None:
    streets = prepare_city(City.checked(city))
    for key in ("dropped", "quarter_notice", "notice"):
        if text := streets.attrs.get(key):
            print(text)
            log(text)
    write_text(streets.attrs["notice"], output[1])
    write_dataset(streets, output[0], fingerprint=fingerprint)


run_job(main)
