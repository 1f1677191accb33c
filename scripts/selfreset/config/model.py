"""The typed model of the whole config."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from selfreset import catalog
from selfreset.catalog.studies import SHAPES
from selfreset.config.reading import overlay, read_yaml
from selfreset.config.shapes import check_shape
from selfreset.config.study import Job, Study, Values
from selfreset.errors import InputError
from selfreset.parameters.base import Limits
from selfreset.parameters.city import City
from selfreset.parameters.strict import RefusedKeyError, StrictModel, suggestion
from selfreset.parameters.values import Whole

# A study's name is a target, so it must differ from every other rule's.
RULE_NAMES = re.compile(
    r"all|extensions|bench|docs|reference|simulate_.*"
    r"|draw_(panel|fig\d+|ext\d+)|(download|prepare)_streets|(aggregate|summarise)_study"
    r"|analyse_studies|judge_claims|check_identities|write_report|gate_verification|mark_extensions"
)


class Config(StrictModel):
    seed: Whole = Field(1, description="Every job's seed derives from this and its parameters.")
    outdir: str = Field("results", min_length=1, description="Folder for all that a run writes.")
    limits: Limits = Field(default_factory=Limits, description="The most that one job may need.")
    city: str = Field("munich", description="The entry of `cities` that vehicles ride in.")
    cities: dict[str, City] = Field({}, description="Street networks, by a name of your choice.")
    studies: dict[str, Study] = Field({}, description="Sweeps, by name; each name is a target.")
    figures: dict[str, dict[str, Values]] = Field(
        {}, description="For a panel, the values of a sweep that it singles out."
    )

    @field_validator("outdir", mode="before")
    @classmethod
    def _plain_folder(cls, outdir: Any) -> Any:
        if not isinstance(outdir, str | int) or not str(outdir).strip():
            raise ValueError("must be the name of a folder")
        if re.search(r"[{}\n]", str(outdir)):
            raise ValueError("must hold no braces, which Snakemake reads as wildcards")
        return os.path.normpath(os.path.expanduser(str(outdir)))  # noqa: PTH111

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_city("city", self.city)
        for name, study in self.studies.items():
            if not re.fullmatch(r"[A-Za-z][\w-]*", name, re.ASCII):
                problem = "a name must start with a letter, and hold only letters, digits, _ and -"
                raise RefusedKeyError(f"studies.{name}", problem)
            if RULE_NAMES.fullmatch(name) or name in catalog.figures() | catalog.panels():
                raise RefusedKeyError(f"studies.{name}", "the workflow has a target of this name")
            self._check_city(f"studies.{name}.city", study.city or self.city)
        self._check_shapes()
        self._check_limits()
        self.choices  # noqa: B018 - working them out is the check
        return self

    def _check_city(self, key: str, city: str) -> None:
        if city not in self.cities:
            raise RefusedKeyError(
                key, f"'{city}' is not in cities; {suggestion(city, self.cities)}"
            )

    def _check_shapes(self) -> None:
        for name, shape in SHAPES.items():
            if name not in self.studies:
                raise RefusedKeyError(f"studies.{name}", "is missing, and a figure needs it")
            jobs = self.jobs[name]
            with _below(f"studies.{name}"):
                check_shape(self.studies[name], jobs[0].parameters, shape)

    def _check_limits(self) -> None:
        for name, jobs in self.jobs.items():
            for job in jobs:
                try:
                    self.limits.enforce(job.parameters.cost())
                except InputError as error:
                    raise RefusedKeyError(f"studies.{name}", f"job {job.name} {error}") from None

    def city_of(self, study: str) -> str | None:
        block = self.studies[study]
        return (block.city or self.city) if block.model == "vehicles" else None

    def _defaults(self, study: str) -> dict[str, Any]:
        city = self.city_of(study)
        return {"start": self.cities[city].start} if city else {}

    @cached_property
    def jobs(self) -> dict[str, list[Job]]:
        jobs = {}
        for name, study in self.studies.items():
            with _below(f"studies.{name}"):
                jobs[name] = study.jobs(self._defaults(name))
        return jobs

    @cached_property
    def choices(self) -> dict[str, dict[str, list[Any]]]:
        """``figures``, with each value typed, sorted and found in its sweep."""
        panels = {name: panel for name, panel in catalog.panels().items() if panel.choices}
        choices: dict[str, dict[str, list[Any]]] = {}
        for name, section in self.figures.items():
            if name not in panels:
                raise RefusedKeyError(f"figures.{name}", f"unknown key; {suggestion(name, panels)}")
            sources = panels[name].choices
            for key, values in section.items():
                where = f"figures.{name}.{key}"
                if key not in sources:
                    raise RefusedKeyError(where, f"unknown key; {suggestion(key, sources)}")
                picked = {self._pick(where, sources[key], value) for value in values}
                choices.setdefault(name, {})[key] = sorted(picked)
        return choices

    def _pick(self, where: str, source: str, given: Any) -> Any:
        name, parameter = source.split(".")
        study, jobs = self.studies[name], self.jobs[name]
        others = {key: value for key, value in jobs[0].point.items() if key in study.sweep}
        try:
            parsed = study.parse({**self._defaults(name), **others, parameter: given})
        except RefusedKeyError as error:
            raise RefusedKeyError(where, str(error)) from None
        swept = sorted({job.point[parameter] for job in jobs})
        if (value := study.swept_value(parsed, parameter)) not in swept:
            allowed = ", ".join(str(each).removesuffix(".0") for each in swept)
            raise RefusedKeyError(
                where, f"{given} is not in studies.{name}.sweep.{parameter}; allowed: {allowed}"
            )
        return value


@contextmanager
def _below(section: str) -> Iterator[None]:
    try:
        yield
    except RefusedKeyError as error:
        raise RefusedKeyError(f"{section}.{error.key}", str(error)) from None


def load_config(files: Iterable[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """Lay the files over each other in order, then ``overrides``, and validate the whole."""
    merged: dict[str, Any] = {}
    for layer in [*map(read_yaml, files), overrides or {}]:
        merged = overlay(merged, layer)
    return Config.checked(merged)
