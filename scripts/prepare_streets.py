"""Reads a city's street files, or generates the stand-in."""

from selfreset.pipeline.job import Stamp, log, run_job  # isort: skip

from typing import Any

from selfreset.parameters.city import City
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import write_dataset
from selfreset.streets.network import Streets, notices_in
from selfreset.streets.prepare import prepare_city
from selfreset.streets.size import PAPERS_FLEET, size_notice


def main(city: dict[str, Any], output: list[str], fingerprint: Stamp) -> None:
    entry = City.checked(city)
    streets = prepare_city(entry)
    # For the paper's rides, so that changing a study does not prepare the streets anew.
    too_small = size_notice(Streets.from_dataset(streets), PAPERS_FLEET | {"start": entry.start})
    streets.attrs |= {"size_notice": too_small, "notice": f"{streets.notice} {too_small}".strip()}
    for text in notices_in(streets.attrs):
        print(text)
        log(text)
    write_text(streets.attrs["notice"], output[1])
    write_dataset(streets, output[0], fingerprint=fingerprint())


run_job(main)
