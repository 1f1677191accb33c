"""Downloads a city's missing files, and records how that went."""

from selfreset.pipeline.job import run_job  # isort: skip

from typing import Any

from selfreset.parameters.city import City
from selfreset.storage.atomic import write_text
from selfreset.streets.download.city import DownloadError, download_city


def main(city: dict[str, Any], output: list[str]) -> None:
    outcome = "The download worked."
    try:
        download_city(City.checked(city))
    except DownloadError as error:
        outcome = f"The download failed, and the next run tries it again: {error}"
        print(outcome)
    write_text(outcome, output[0])


run_job(main)
