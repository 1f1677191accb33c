"""The typed model of the whole config."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from selfreset import registry, released
from selfreset.config.layers import merged_config
from selfreset.config.study import Job, Study, Values
from selfreset.errors import InputError
from selfreset.parameters.base import Limits
from selfreset.parameters.city import City
from selfreset.parameters.strict import RefusedKeyError, StrictModel, suggestion
from selfreset.parameters.values import Positive, Whole, read_list


def _read_plugins(value: Any) -> list[str]:
    """Loads them too, since the studies below may name their models."""
    names = list(dict.fromkeys(map(str, read_list(value)))) if value else []
    registry.load_plugins(*names)
    return [name for name in names if name != registry.OURS]


class Config(StrictModel):
    seed: Whole = Field(1, description="Every job's seed derives from this and its parameters.")
    outdir: str = Field("results", min_length=1, description="Folder for all that a run writes.")
    limits: Limits = Field(default_factory=Limits, description="The most that one job may need.")
    job_minutes: Positive = Field(
        2,
        description="A point of a sweep that would take longer is split by its replicas into jobs "
        "of at most about this length. The data do not change.",
    )
    checkpoint_minutes: Positive = Field(
        10, description="How often a simulation saves its state. The data do not change."
    )
    plugins: Annotated[list[str], BeforeValidator(_read_plugins)] = Field(
        [], description="Modules or packages of your own that hold models and figures."
    )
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

    @field_validator("studies", mode="before")
    @classmethod
    def _catch_misspelt_names(cls, studies: Any) -> Any:
        """A block with no model was meant to change a study that has one."""
        blocks = studies if isinstance(studies, Mapping) else {}
        whole = [
            n for n, block in blocks.items() if isinstance(block, Mapping) and "model" in block
        ]
        for name in (name for name in blocks if name not in whole):
            if (hint := suggestion(str(name), whole)).startswith("did you mean"):
                raise RefusedKeyError(str(name), f"is a new study with no model; {hint}")
        return studies

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_city("city", self.city)
        for name, study in self.studies.items():
            if not re.fullmatch(r"[A-Za-z][\w-]*", name, re.ASCII):
                problem = "a name must start with a letter, and hold only letters, digits, _ and -"
                raise RefusedKeyError(f"studies.{name}", problem)
            self._check_city(f"studies.{name}.city", study.city or self.city)
        self._check_targets()
        self._check_limits()
        self.obstacles, self.choices  # noqa: B018 - working them out is the check
        return self

    def _check_city(self, key: str, city: str) -> None:
        if city not in self.cities:
            raise RefusedKeyError(
                key, f"'{city}' is not in cities; {suggestion(city, self.cities)}"
            )

    def _check_targets(self) -> None:
        figures, taken = registry.figures(), set[str]()
        firm = [name for name, figure in figures.items() if not figure.gives_way]
        rules = [*firm, *(panel for name in firm for panel in registry.panels_of(name))]
        rules += [f"draw_{name}" for name in figures]
        for section, names in ("plugins", rules + self.plugins), ("studies", self.studies):
            for name in names:
                if registry.RULE_NAMES.fullmatch(name) or name in taken:
                    raise RefusedKeyError(
                        f"{section}.{name}", "the workflow has a target of this name"
                    )
                taken.add(name)

    @cached_property
    def obstacles(self) -> dict[str, str]:
        """Why each figure that cannot be drawn cannot. That troubles no other target."""
        found = {}
        for name, figure in registry.figures().items():
            if figure.plugin not in (registry.OURS, *self.plugins):
                found[name] = f"{name} needs {figure.plugin} under plugins"
            for needs in (analysis.needs for analysis in figure.analyses if name not in found):
                try:
                    self._check_shape(needs)
                except RefusedKeyError as error:
                    # Any other study may be the user's own, of a name that we took later.
                    if figure.plugin == registry.OURS and needs.study in released.STUDIES:
                        raise
                    found[name] = f"{name} cannot be drawn: {error.key}: {error}"
        return found

    def _check_shape(self, needs: registry.Needs) -> None:
        if needs.study not in self.studies:
            raise RefusedKeyError(f"studies.{needs.study}", "is missing; add its config file")
        for job in self.jobs[needs.study]:
            with _below(f"studies.{needs.study}"):
                self.studies[needs.study].check(needs, job.parameters)

    @property
    def drawable(self) -> list[str]:
        return [name for name in registry.figures() if name not in self.obstacles]

    def _check_limits(self) -> None:
        for name, jobs in self.jobs.items():
            for job in jobs:
                try:
                    self.limits.enforce(job.parameters.cost())
                except InputError as error:
                    raise RefusedKeyError(f"studies.{name}", f"job {job.name} {error}") from None

    def city_of(self, study: str) -> str | None:
        block = self.studies[study]
        return (block.city or self.city) if registry.models()[block.model].needs_streets else None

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
        """For each panel, the values that it singles out: typed, sorted and in their sweep."""
        panels = {name: panel for name, panel in registry.panels().items() if panel.choices}
        drawn = [panel for figure in self.drawable for panel in registry.panels_of(figure)]
        for name, section in self.figures.items():
            if name not in panels:
                raise RefusedKeyError(f"figures.{name}", f"unknown key; {suggestion(name, panels)}")
            for key in section.keys() - panels[name].choices.keys():
                hint = suggestion(key, panels[name].choices)
                raise RefusedKeyError(f"figures.{name}.{key}", f"unknown key; {hint}")
        return {
            name: {key: self._chosen(name, key) for key in panel.choices}
            for name, panel in panels.items()
            if name in drawn
        }

    def _chosen(self, panel: str, key: str) -> list[Any]:
        """A default gives way to the nearest swept values; a user's own must be in the sweep."""
        choice, where = registry.panels()[panel].choices[key], f"figures.{panel}.{key}"
        name = registry.panels()[panel].analyses[0].needs.study
        study, jobs, parameter = self.studies[name], self.jobs[name], choice.parameter
        swept, picked = sorted({job.point[parameter] for job in jobs}), set()
        for given in self.figures.get(panel, {}).get(key, choice.default):
            try:
                job = study.job(jobs[0].point | {parameter: given}, self._defaults(name))
            except RefusedKeyError as error:
                raise RefusedKeyError(where, str(error)) from None
            picked.add(job.point[parameter])
        if not (missing := sorted(picked.difference(swept))):
            return sorted(picked)
        if picked != set(choice.default):
            allowed = ", ".join(str(each).removesuffix(".0") for each in swept)
            problem = f"is not in studies.{name}.sweep.{parameter}; allowed: {allowed}"
            raise RefusedKeyError(where, f"{str(missing[0]).removesuffix('.0')} {problem}")
        if isinstance(swept[0], str):
            return sorted(picked.intersection(swept)) or swept[: len(picked)]
        free, nearest = list(swept), []
        for wanted in sorted(picked, key=lambda value: value not in swept)[: len(swept)]:
            nearest.append(free.pop(min(range(len(free)), key=lambda i: abs(free[i] - wanted))))
        return sorted(nearest)


@contextmanager
def _below(section: str) -> Iterator[None]:
    try:
        yield
    except RefusedKeyError as error:
        raise RefusedKeyError(f"{section}.{error.key}", str(error)) from None


def load_config(files: Iterable[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """Lay the files over each other in order, then ``overrides``, and validate the whole."""
    merged = merged_config(list(files), overrides or {}, Config.model_fields)
    try:
        _read_plugins(merged.get("plugins"))  # here, so that its complaint comes with no other
    except ValueError as error:
        raise InputError(f"plugins: {error}") from None
    return Config.checked(merged)
