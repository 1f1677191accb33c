"""What the rules ask of a validated config: each job's settings, and what it will cost."""

import math
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from selfreset import registry
from selfreset.config.model import Config
from selfreset.config.study import MAX_JOBS, point_name
from selfreset.deferred import dotted
from selfreset.errors import InputError
from selfreset.parameters.base import Parameters
from selfreset.parameters.city import City
from selfreset.parameters.strict import suggestion
from selfreset.pipeline.parts import part_name, whole_point
from selfreset.pipeline.progress import spoken

VERIFICATION_PREFIX = "verify_"
_DOWNLOAD_SETTINGS = {"download", "nominatim_url", "overpass_url", "download_seconds"}
_SECONDS_PER_THREAD = 300
_MOST_THREADS = 8
_INTERPRETER_MB = 700  # Python, the libraries and a cold compiler
_START_SECONDS = 120  # imports from a shared file system, and compiling
_IMPORT_SECONDS = 30  # the imports alone
_SAFETY = 3  # cluster nodes differ, and the estimates are rough
_JOIN_SECONDS = 0.2
_BYTES_PER_SECOND = 1e8  # of reading and writing results
_HEADER_BYTES = 2e4  # of a NetCDF file


class Estimate(NamedTuple):
    """A job's needs. Each further attempt asks a cluster for twice as much."""

    seconds: float = 5
    bytes: float = 0
    threads: int = 1
    disk: float = 0  # the bytes that it adds to the results
    state: float = 0  # the bytes of its saved state, while it runs
    start_seconds: float = _START_SECONDS

    def megabytes(self, attempt: int) -> int:
        return math.ceil(_INTERPRETER_MB + 1.5 * self.bytes / 1e6) * 2 ** (attempt - 1)

    def minutes(self, attempt: int, threads: int) -> int:
        seconds = self.start_seconds + _SAFETY * self.seconds / threads
        return math.ceil(seconds / 60) * 2 ** (attempt - 1)


class Totals(NamedTuple):
    """What some simulations need together."""

    core_hours: float
    longest_minutes: float
    disk_bytes: float  # of the results
    state_bytes: float  # of saved states, if all the jobs run at once

    @classmethod
    def of(cls, estimates: Iterable[Estimate]) -> "Totals":
        jobs = list(estimates)
        return cls(
            sum(job.seconds for job in jobs) / 3600,
            max((job.seconds / job.threads for job in jobs), default=0) / 60,
            sum(job.disk for job in jobs),
            sum(job.state for job in jobs),
        )

    def __str__(self) -> str:
        states = f" Saved states can take up to {_size(self.state_bytes)} more while jobs run."
        return (
            f"The simulations need about {_rounded(self.core_hours)} core-hours and "
            f"{_size(self.disk_bytes)} of disk space. The longest job takes about "
            f"{spoken(60 * self.longest_minutes)}." + (states if self.state_bytes else "")
        )


class Plan:
    """A *point* is a job's name. That of a part, such as ``rho=21.parts/0-3``, is one too."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.cities = {quote(name, safe=""): city for name, city in config.cities.items()}
        self._jobs = {(study, j.name): j for study, jobs in config.jobs.items() for j in jobs}
        self.estimate, self.parts = cache(self._estimate), cache(self._parts)

    def check_targets(self, targets: Iterable[str]) -> None:
        """Refuse a word that is neither a target nor a path."""
        known = ["all", "extensions", "verify", "bench", *registry.figures(), *registry.panels()]
        known += [*self.config.studies, *self.config.plugins]
        for target in targets:
            if (
                target not in known
                and "/" not in target
                and not registry.RULE_NAMES.fullmatch(target)
            ):
                is_file = Path(f"{target}.yaml").is_file()
                hint = f"add --configfile {target}.yaml" if is_file else suggestion(target, known)
                raise InputError(f"no target '{target}'; {hint}")

    def points(self, study: str) -> list[str]:
        return [job.name for job in self.config.jobs[study]]

    def model(self, study: str) -> registry.Model:
        return registry.models()[self.config.studies[study].model]

    def ignored(self, study: str) -> dict[str, str]:
        """The keywords that have no effect at any point of the study, each with a reason."""
        first, *others = (job.parameters.ignored() for job in self.config.jobs[study])
        return {key: why for key, why in first.items() if all(key in each for each in others)}

    def verification_studies(self) -> list[str]:
        return sorted(name for name in self.config.studies if name.startswith(VERIFICATION_PREFIX))

    def own_studies(self) -> list[str]:
        """Those that are neither for the verification nor behind a figure of ours."""
        taken = {*self._behind(self.our_figures()), *self.verification_studies()}
        studies = self.config.studies
        return [name for name in studies if name not in taken and not studies[name].on_request]

    def our_figures(self) -> list[str]:
        """Those that this config can draw."""
        return [name for name in self.figures_of(registry.OURS) if name in self.config.drawable]

    def figures_of(self, plugin: str) -> list[str]:
        return [name for name, figure in registry.figures().items() if figure.plugin == plugin]

    def studies_of(self, plugin: str) -> list[str]:
        """Those behind its figures, and the user's own that belong to no other plugin."""
        others = set(self.config.plugins) - {plugin}
        theirs = self._behind(name for other in others for name in self.figures_of(other))
        own = [
            s for s in self.own_studies() if s not in theirs and self.model(s).plugin not in others
        ]
        drawn = [s for s in self._behind(self.figures_of(plugin)) if s in self.config.studies]
        return list(dict.fromkeys(drawn + own))

    def _behind(self, figures: Iterable[str]) -> list[str]:
        return [study for name in figures for study in registry.figures()[name].studies]

    def cities_of(self, studies: Iterable[str]) -> list[str]:
        """As they are spelt in a file's name."""
        return sorted({quote(city, safe="") for city in map(self.config.city_of, studies) if city})

    def lacks_files(self, city: str) -> bool:
        """Is a file missing that a download could bring?"""
        entry = self.cities[city]
        wanted = _named_files(entry)[: 2 if entry.quarter else 1]
        return bool(entry.download and entry.place) and not all(map(Path.exists, wanted))

    def streets(self, city: str) -> dict[str, Any]:
        entry = self.cities[city]
        files = [name for name in (entry.network, entry.districts) if name]
        return {"city": entry.model_dump(exclude=_DOWNLOAD_SETTINGS), "files": files}

    def simulation(self, study: str, point: str) -> dict[str, Any]:
        model, keywords = self.model(study), self.keywords(study, point)
        parameters = self._parameters(study, point)
        files = {name: getattr(parameters, name) for name in parameters.input_files}
        files = {name: str(file) for name, file in files.items() if file}
        return {
            "function": dotted(model.run),
            "schema": dotted(model.parameters),
            "network": "selfreset.streets.network:Streets" if model.needs_streets else None,
            "keywords": keywords | files,  # also those that are at their default
            "files": list(files.values()),
        }

    def keywords(self, study: str, point: str) -> dict[str, Any]:
        """The arguments of one simulation: the study's fixed ones, the point's, and a seed."""
        job, parameters = self._jobs[study, whole_point(point)], self._parameters(study, point)
        some = {} if point == job.name else parameters.repeat_keywords(parameters.repeats)
        return job.arguments(self.config.seed) | some

    def _parameters(self, study: str, point: str) -> Parameters:
        parameters = self._jobs[study, whole_point(point)].parameters
        if point == whole_point(point):
            return parameters
        return parameters.with_repeats(self.parts(study, whole_point(point))[point])

    def _parts(self, study: str, point: str) -> dict[str, range]:
        """The jobs into which a costly point is split, with their replicas; none for the others.

        Their size does not depend on the number of replicas, so raising it only adds parts.
        """
        parameters = self._jobs[study, point].parameters
        repeats, longest = parameters.repeats, 60 * self.config.job_minutes
        if len(repeats) == 1 or parameters.cost().seconds <= longest:
            return {}
        size = max(1, math.floor(longest / parameters.with_repeats(range(1)).cost().seconds))
        size = max(size, math.ceil(len(repeats) / MAX_JOBS))
        ranges = [repeats[first : first + size] for first in repeats[::size]]
        return {part_name(point, each): each for each in ranges} if len(ranges) > 1 else {}

    def split_points(self, study: str) -> list[str]:
        return [point for point in self.points(study) if self.parts(study, point)]

    def former_name(self, study: str, point: str) -> str | None:
        """The same job's name under another number of replicas, if each replica is a job."""
        block, values = self.config.studies[study], self._jobs[study, point].point
        if block.repeats_inside or values.get("replica"):
            return None
        swept = {name: values[name] for name in block.dimensions}
        return point_name(swept if "replica" in values else swept | {"replica": 0})

    def sweep(self, study: str) -> dict[str, Any]:
        jobs = self.config.jobs[study]
        labels = jobs[0].parameters.sweep_labels(jobs[0].point)
        return {"points": [job.point for job in jobs], "labels": labels}

    def summary(self, study: str) -> dict[str, Any]:
        """What the study's model declares about its default plot."""
        model = self.model(study)
        theory = model.predict and dotted(model.predict)
        return {"observed": model.observed, "clock": model.clock, "theory": theory}

    def analysis(self, name: str) -> dict[str, Any]:
        analysis = registry.analyses()[name]
        return {"analyse": dotted(analysis.analyse), "tabulate": dotted(analysis.tabulate)}

    def judging(self, name: str) -> dict[str, Any]:
        figure = registry.figures()[name]
        judges = [[dotted(c.judge), [each.name for each in c.analyses]] for c in figure.claims]
        return {"figure": name, "in_paper": figure.in_paper, "judges": judges}

    def checking(self, studies: list[str]) -> dict[str, Any]:
        models = [model for model in map(self.model, studies) if model.identities]
        return {
            "cities": {study: self.cities_of([study]) for study in studies},
            "identities": sorted({dotted(model.identities) for model in models}),
        }

    def reporting(self, names: list[str]) -> dict[str, Any]:
        """What a report shows besides its input files."""
        figures = [registry.figures()[name] for name in names]
        captions = [each.caption for each in figures if isinstance(each.caption, str)]
        titles = [each.title for each in figures]
        return {"seed": self.config.seed, "titles": titles, "captions": captions}

    def drawing(self, name: str) -> dict[str, Any]:
        """What decides the look of a figure or a panel, besides its data."""
        panels, figure = registry.panels_of(name), registry.figures().get(name)
        return {
            "name": name,
            "choices": {panel: self.config.choices.get(panel, {}) for panel in panels},
            "panels": [
                [dotted(p.draw), [each.name for each in p.analyses]] for p in panels.values()
            ],
            "page": [figure.mosaic, figure.size] if figure else panels[name].size,
            "margins": None if figure else panels[name].margins,
        }

    def _estimate(self, study: str, point: str) -> Estimate:
        parameters = self._parameters(study, point)
        result, is_whole = parameters.result_bytes(), point == whole_point(point)
        disk = _HEADER_BYTES + result * (2 if is_whole else 1)  # the study's file holds it again
        if is_whole and self.parts(study, point):  # its job only joins them
            seconds = _JOIN_SECONDS + result / _BYTES_PER_SECOND
            return Estimate(seconds, 3 * result, disk=disk, start_seconds=_IMPORT_SECONDS)
        seconds = parameters.cost().seconds
        repeats = getattr(parameters, "replicas", getattr(parameters, "runs", 1))
        threads = max(1, min(math.floor(seconds / _SECONDS_PER_THREAD), repeats, _MOST_THREADS))
        size = parameters.model_copy(update={"threads": threads}).cost().bytes
        saves = seconds / threads > 60 * self.config.checkpoint_minutes
        return Estimate(seconds, size, threads, disk, state=size * saves)

    def result_bytes(self, study: str) -> float:
        """An upper estimate of the size of a study's file."""
        return sum(max(2e6, job.parameters.result_bytes()) for job in self.config.jobs[study])


def _rounded(number: float) -> str:
    return f"{float(f'{number:.2g}'):,.10g}"


def _size(count: float) -> str:
    return f"{_rounded(count / 1e9)} GB" if count >= 1e9 else f"{_rounded(count / 1e6)} MB"


def _named_files(city: City) -> list[Path]:
    return [Path(name).expanduser() for name in (city.network, city.districts) if name]
