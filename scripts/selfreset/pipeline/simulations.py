"""The tasks that make data: streets, simulations, and their aggregation."""

import hashlib
import math
from functools import cache
from pathlib import Path

from selfreset.config.model import Config
from selfreset.parameters.base import GIB
from selfreset.parameters.city import City
from selfreset.pipeline.layout import Layout, city_stem
from selfreset.pipeline.task import Task

_SECONDS_PER_THREAD = 300
_MOST_THREADS = 8
_DOWNLOAD_SETTINGS = {"download", "nominatim_url", "overpass_url", "download_seconds"}


@cache
def _checksum(path: Path, _modified: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _checksums(paths: list[Path]) -> list[str]:
    return [_checksum(path, path.stat().st_mtime_ns) for path in paths]


class SimulationTasks:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.layout = Layout(config.outdir)
        self._jobs = {(study, j.name): j for study, jobs in config.jobs.items() for j in jobs}
        self._cities = {city_stem(name): city for name, city in config.cities.items()}

    def job_files(self, study: str) -> list[str]:
        return [self.layout.job(study, job.name) for job in self.config.jobs[study]]

    def streets_file(self, study: str) -> str | None:
        city = self.config.city_of(study)
        return self.layout.streets(city_stem(city)) if city else None

    def must_download(self, stem: str) -> bool:
        city = self._cities[stem]
        missing = any(not path.exists() for path in _named_files(city))
        return missing and city.download and city.place is not None

    def due_download(self, study: str) -> list[str]:
        city = self.config.city_of(study)
        if not city:
            return []
        stem = city_stem(city)
        return [self.layout.download_record(stem)] if self.must_download(stem) else []

    def download(self, stem: str) -> Task:
        city = self._cities[stem]
        arguments = {"city": city.model_dump(), "record": self.layout.download_record(stem)}
        return Task("download_streets", arguments, seconds=city.download_seconds, bytes=GIB)

    def prepare(self, stem: str) -> Task:
        city = self._cities[stem]
        present = [path for path in _named_files(city) if path.is_file()]
        arguments = {
            "city": city.model_dump(exclude=_DOWNLOAD_SETTINGS),
            # By content, since a copied or unpacked file can be older than the results.
            "checksums": _checksums(present),
            "record": self.layout.download_record(stem),
            "output": self.layout.streets(stem),
        }
        return Task("prepare_streets", arguments, seconds=30, bytes=GIB)

    def simulate(self, study: str, point: str) -> Task:
        job, streets = self._jobs[study, point], self.streets_file(study)
        model = job.parameters.model
        seconds = job.parameters.cost().seconds
        pieces = getattr(job.parameters, "replicas", getattr(job.parameters, "runs", 1))
        threads = max(1, min(math.floor(seconds / _SECONDS_PER_THREAD), pieces, _MOST_THREADS))
        arguments = {
            "model": model,
            "keywords": job.arguments(self.config.seed),
            "streets": streets,
            "output": self.layout.job(study, point),
        }
        return Task(
            "simulate",
            arguments,
            data=[streets] if streets else [],
            modules=[f"models.{model}"],
            seconds=seconds,
            bytes=job.parameters.model_copy(update={"threads": threads}).cost().bytes,
            threads=threads,
        )

    def aggregate(self, study: str) -> Task:
        jobs, files = self.config.jobs[study], self.job_files(study)
        arguments = {
            "jobs": [[job.point, file] for job, file in zip(jobs, files, strict=True)],
            "output": self.layout.study(study),
        }
        return Task("aggregate", arguments, data=files, bytes=3 * self.result_bytes(study))

    def result_bytes(self, study: str) -> float:
        """An upper estimate of the aggregated file's size."""
        kept = [job.parameters for job in self.config.jobs[study]]
        return sum(
            each.cost().bytes if getattr(each, "keep_positions", False) else 2e6 for each in kept
        )


def _named_files(city: City) -> list[Path]:
    return [Path(name).expanduser() for name in (city.network, city.districts) if name]
