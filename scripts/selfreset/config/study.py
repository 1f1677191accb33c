"""A study: one model, swept over some of its parameters."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Annotated, Any, Self
from urllib.parse import quote

from pydantic import (
    BeforeValidator,
    Field,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from selfreset.parameters.base import Parameters
from selfreset.parameters.functions import read_own_value, stored_name
from selfreset.parameters.strict import RefusedKeyError, StrictModel, first_problem, suggestion
from selfreset.parameters.values import Count, read_list
from selfreset.registry import Needs, models, parameters_of

MAX_JOBS = 10_000
CASE = "case"  # the dimension that a study's cases become
_COUNT = TypeAdapter(Count)
Values = Annotated[list[Any], BeforeValidator(read_list)]


@dataclass(frozen=True)
class Job:
    """One simulation of a study. ``point`` holds its swept values."""

    point: dict[str, Any]
    parameters: Parameters

    @property
    def name(self) -> str:
        return point_name(self.point)

    def arguments(self, seed: int) -> dict[str, Any]:
        """The keywords of the model's function, with a seed derived from them and ``seed``."""
        own = self.parameters.model_dump(mode="json", exclude_defaults=True, exclude={"seed"})
        deciding = self.parameters.seed_keywords()
        identity = [seed, self.parameters.model, deciding, self.point.get("replica", 0)]
        digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).digest()
        # 53 bits, so that a seed survives being read as a float.
        return own | {"seed": int.from_bytes(digest[:8]) >> 11}


def point_name(point: Mapping[str, Any]) -> str:
    """A file name that is the same however the values were spelled."""
    return "_".join(f"{key}={_spelled(value)}" for key, value in sorted(point.items())) or "single"


def _spelled(value: Any) -> str:
    text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return quote(text, safe="")


class Study(StrictModel):
    model: str = Field(description=f"One of {', '.join(models())}; or a plugin's.")
    fixed: dict[str, Any] = Field({}, description="Parameters with one value for all jobs.")
    sweep: dict[str, Values] = Field(
        {}, description="Parameters with a list or range of values; each combination is a job."
    )
    replicas: Count = Field(1, description="Independent repeats of each combination.")
    cases: dict[str, dict[str, Any]] = Field(
        {},
        description="Points that are no grid, by name. Each lays its own parameters, and its own "
        "`replicas`, over the fixed ones, and is run at every combination of the sweep.",
    )
    city: str | None = Field(
        None, description="For vehicles: an entry of `cities`, if not the top-level `city`."
    )
    on_request: bool = Field(
        False,
        description="The default run leaves the study out, unless a figure needs it. Its name "
        "runs it, and so does the target `verify` if that name starts with `verify_`.",
    )

    @field_validator("model")
    @classmethod
    def _known_model(cls, model: str) -> str:
        if model not in models():
            raise ValueError(f"unknown model; {suggestion(model, models())}")
        return model

    @field_validator("fixed", "sweep", mode="before")
    @classmethod
    def _empty_section(cls, section: Any) -> Any:
        return {} if section is None else section

    @field_validator("cases", mode="before")
    @classmethod
    def _empty_cases(cls, cases: Any) -> Any:
        if not isinstance(cases := {} if cases is None else cases, Mapping):
            raise ValueError("must give each case a name, as in {small: {n: 10}, large: {n: 1e4}}")
        if not all(str(name or "").strip() for name in cases):
            raise ValueError("holds a case with no name")
        return {str(name): {} if case is None else case for name, case in cases.items()}

    @field_validator("sweep", mode="before")
    @classmethod
    def _round_ranges_of_counts(cls, sweep: Any, info: ValidationInfo) -> Any:
        if "model" not in info.data or not isinstance(sweep, Mapping):
            return sweep
        fields = parameters_of(info.data["model"]).model_fields
        counts = [name for name in sweep if name in fields and fields[name].annotation is int]
        return dict(sweep) | {
            name: sorted({round(point) for point in read_list(sweep[name])})
            for name in counts
            if isinstance(sweep[name], Mapping)
        }

    @model_validator(mode="after")
    def _known_parameters(self) -> Self:
        allowed = [name for name in parameters_of(self.model).settable() if name != "replicas"]
        allowed += self._own_keys
        elsewhere = {"seed": "at the top of the config", "replicas": "beside 'model'"}
        for case in self.cases or [None]:
            own = self.cases.get(case or "", {}).keys() - {"replicas"}
            for name in [*self.fixed, *self.sweep, *sorted(own)]:
                key = self._key(name, case)
                if name in elsewhere:
                    raise RefusedKeyError(key, f"belongs {elsewhere[name]}")
                if name not in allowed:
                    raise RefusedKeyError(key, f"unknown key; {suggestion(name, allowed)}")
                if name in self.sweep and (name in self.fixed or name in own):
                    key = key if name in own else f"fixed.{name}"
                    raise RefusedKeyError(key, "is also in this study's sweep; keep one")
        if self.city and not models()[self.model].needs_streets:
            raise RefusedKeyError("city", "is only for a model that runs on streets")
        count = sum(math.prod(map(len, axes.values())) for axes in self._grids())
        if count > MAX_JOBS:
            raise RefusedKeyError("sweep", f"makes {count} jobs; at most {MAX_JOBS} are allowed")
        return self

    @cached_property
    def _own_keys(self) -> list[str]:
        """The parameters of all the user's functions that the study names."""
        schema, found = parameters_of(self.model), []
        sections = {"fixed": self.fixed} | {f"cases.{c}": each for c, each in self.cases.items()}
        named = [(place, key, each[key]) for place, each in sections.items() for key in each]
        named += [("sweep", key, value) for key, values in self.sweep.items() for value in values]
        roles = schema.roles()
        for place, key, value in (each for each in named if each[1] in roles):
            try:
                found += schema.own_keys({key: value})
            except RefusedKeyError as error:
                raise RefusedKeyError(f"{place}.{key}", str(error)) from None
        return found

    def _key(self, name: str, case: str | None = None) -> str:
        """Where the config sets a parameter, or should."""
        if name in self.cases.get(case or "", {}):
            return f"cases.{case}.{name}"
        if name in self.sweep or name == "replicas":
            return f"sweep.{name}" if name in self.sweep else name
        return f"cases.{case}.{name}" if case and name not in self.fixed else f"fixed.{name}"

    @property
    def repeats_inside(self) -> bool:
        return "replicas" in parameters_of(self.model).model_fields

    @property
    def dimensions(self) -> list[str]:
        return [CASE, *self.sweep] if self.cases else list(self.sweep)

    def _replicas(self, case: str | None) -> int:
        try:
            return _COUNT.validate_python(
                self.cases.get(case or "", {}).get("replicas", self.replicas)
            )
        except ValidationError as error:
            raise RefusedKeyError(self._key("replicas", case), first_problem(error)[1]) from None

    def _grids(self) -> Iterator[dict[str, Any]]:
        """The axes of each case. A replica is a job, unless the model repeats by itself."""
        counts = {case: self._replicas(case) for case in self.cases or [None]}
        apart = not self.repeats_inside and max(counts.values()) > 1
        for case, count in counts.items():
            repeats = {"replica": range(count)} if apart else {}
            yield ({CASE: [case]} if case else {}) | self.sweep | repeats

    def parse(self, given: Mapping[str, Any], case: str | None = None) -> Parameters:
        """The model's parameters, for these values laid over the fixed ones and the case's."""
        values = {**self.fixed, **self.cases.get(case or "", {}), **given}
        values.pop("replicas", None)
        replicas = {"replicas": self._replicas(case)} if self.repeats_inside else {}
        schema = parameters_of(self.model)
        try:
            return schema.model_validate(schema.without_unused(values, self._own_keys) | replicas)
        except ValidationError as error:
            path, problem = first_problem(error)
            whole = f"cases.{case}" if case else "fixed"
            key = ".".join([self._key(path[0], case), *path[1:]]) if path else whole
            within = f", in the case {case}" if case and not key.startswith("cases") else ""
            raise RefusedKeyError(key, problem + within) from None

    def jobs(self, defaults: Mapping[str, Any]) -> list[Job]:
        """One job for each point, in an order that does not depend on that of the lists."""
        jobs: dict[str, Job] = {}
        for axes in self._grids():
            for values in product(*axes.values()):
                job = self.job(dict(zip(axes, values, strict=True)), defaults)
                if jobs.setdefault(job.name, job) is not job:
                    raise RefusedKeyError("sweep", f"holds {job.name} twice; list each value once")
        return [jobs[name] for name in sorted(jobs)]

    def job(self, point: Mapping[str, Any], defaults: Mapping[str, Any]) -> Job:
        """The job at ``point``, whose values are as the config spells them."""
        case = point.get(CASE)
        set_here = {*self.fixed, *self.cases.get(case or "", {})}
        given = {key: value for key, value in defaults.items() if key not in set_here}
        parameters = self.parse(given | {name: point[name] for name in self.sweep}, case)
        typed = {name: self.swept_value(parameters, name, point[name]) for name in self.sweep}
        return Job({**point, **typed}, parameters)

    def swept_value(self, parameters: Parameters, name: str, spelt: Any = None) -> Any:
        """``spelt`` serves for the parameter of a function that this job does not use."""
        values = dict(parameters)
        value = stored_name(values[name]) if name in values else read_own_value(spelt)
        if isinstance(value, list) and len(value) == 1:
            value = value[0]
        if not isinstance(value, int | float | str):
            raise RefusedKeyError(self._key(name), "only single numbers or words can be swept")
        return value

    def check(self, needs: Needs, parameters: Parameters) -> None:
        """Refuse a change to a figure's study that the figure could not draw."""
        if self.model != needs.model:
            raise RefusedKeyError("model", f"its figure needs the model {needs.model}")
        if set(self.dimensions) != set(needs.swept):
            names = " and ".join(needs.swept) or "nothing"
            problem = f"its figure needs a sweep over {names}; for another, add a new study"
            raise RefusedKeyError("sweep", problem)
        if any("replica" in axes for axes in self._grids()):
            problem = "must be 1 for its figure; raise the number of runs under fixed instead"
            raise RefusedKeyError("replicas", problem)
        for key in needs.given:
            if not getattr(parameters, key):
                raise RefusedKeyError(
                    f"fixed.{key}", "its figure needs it, and neither 0 nor false"
                )
        for key, value in needs.equal.items():
            if getattr(parameters, key) != value:
                raise RefusedKeyError(f"fixed.{key}", f"must be {value} for its figure")
        if getattr(parameters, "times", None) == [0]:
            raise RefusedKeyError("fixed.times", "must go beyond 0 for its figure")
