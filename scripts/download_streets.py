"""Downloads a city's missing files, and records how that went."""

from selfreset.pipeline.job import run_job  # isort: skip

from typing import Any

from selfreset.parameters.city import City
from selfreset.storage.atomic import write_text
from selfreset.streets.download import DownloadError, download_city


def main(city: dict[str, Any], record: str) -> None:
    try:
        download_city(City.checked(city))
    except DownloadError as error:
        outcome = f"The download failed, and is tried again once you delete {record}: {error}"
        print(outcome)
    else:
        outcome = ""
    write_text(outcome, record)


run_job(main)
