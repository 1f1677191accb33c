"""Turns a model into a public function: keywords in, a self-describing Dataset out."""

import inspect
import json
import platform
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
import xarray as xr

from selfreset.errors import IgnoredKeyword, InputError
from selfreset.parameters.base import Cost, Parameters
from selfreset.parameters.choices import described
from selfreset.parameters.stored_functions import FUNCTIONS
from selfreset.version import FORMAT_VERSION, __version__

Keywords = ParamSpec("Keywords")
Checked = TypeVar("Checked", bound=Parameters)

_BAR = "{percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"


def simulation(
    accepted: Callable[Keywords, Checked],
) -> Callable[[Callable[[Checked], xr.Dataset]], Callable[Keywords, xr.Dataset]]:
    """Decorate ``run(parameters)``; the fields of ``accepted`` become its keywords and docs."""
    schema = cast(type[Checked], accepted)

    def decorate(run: Callable[[Checked], xr.Dataset]) -> Callable[Keywords, xr.Dataset]:
        @wraps(run)
        def public(**keywords: Any) -> xr.Dataset:
            parameters = schema.checked(keywords)
            for key, reason in parameters.ignored().items():
                warnings.warn(f"{key} has no effect: {reason}", IgnoredKeyword, stacklevel=2)
            with running(parameters, parameters.cost()) as reporting:
                result = run(reporting)
            if parameters.repeat:
                result = parameters.finish(result)
            for caution in parameters.cautions(result):
                warnings.warn(caution, stacklevel=2)
            return result.assign_attrs(provenance(parameters) | result.attrs)

        public.__signature__ = _signature(schema)  # type: ignore[attr-defined]
        public.__doc__ = f"{inspect.cleandoc(run.__doc__ or '')}\n\n{_parameter_docs(schema)}"
        return cast(Callable[Keywords, xr.Dataset], public)

    return decorate


@contextmanager
def running(parameters: Checked, cost: Cost) -> Iterator[Checked]:
    """Refuse what cannot run, and yield the parameters with a bar in place of ``progress=True``."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        raise InputError("the engines only run compiled; unset NUMBA_DISABLE_JIT")
    try:
        parameters.limits.enforce(cost)
    except InputError as error:
        raise InputError(f"this simulation {error}") from None
    for function in parameters.functions:
        function.require()
        function.record()  # now, since the run may change what the function reads
        if function.contents.draws_random_numbers and not function.role.observes:
            warnings.warn(
                f"{function.key}: {function.place} draws random numbers of its own, so the seed "
                "no longer decides the result; a rule can take them from u",
                stacklevel=4,
            )
    try:
        with _with_bar(parameters) as reporting:
            yield reporting
    except InputError as error:
        # An engine only sees that a function gave no number.
        moving = {each.key: each for each in parameters.functions if not each.role.observes}
        for function in moving.values() if str(error).partition(":")[0] in moving else ():
            if cause := function.failure():
                raise InputError(f"{function.key}: {cause}") from None
        raise


@contextmanager
def _with_bar(parameters: Checked) -> Iterator[Checked]:
    if parameters.progress is not True:
        yield parameters
        return
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "IProgress")  # a notebook without widgets gets a text bar
        from tqdm.auto import tqdm

    with tqdm(total=1.0, miniters=0, bar_format=_BAR) as bar:

        def advance(share: float) -> None:
            bar.n = share  # adding up differences could overshoot the total by a rounding error
            bar.update(0)

        yield parameters.model_copy(update={"progress": advance})
        bar.n = 1.0


def labelled(long_name: str, units: str = "1") -> dict[str, str]:
    """The attributes that every variable and coordinate carries."""
    return {"long_name": long_name, "units": units}


def provenance(parameters: Parameters) -> dict[str, Any]:
    stored = parameters.stored()
    # NetCDF has no booleans, None or nested values; `parameters` holds everything exactly.
    scalars = {
        name: int(value) if isinstance(value, bool) else value
        for name, value in stored.items()
        if isinstance(value, int | float | str)
    }
    if records := [function.record() for function in parameters.functions]:
        scalars[FUNCTIONS] = json.dumps(records)
    return scalars | {
        "model": parameters.model,
        "parameters": json.dumps(stored),
        "format_version": FORMAT_VERSION,
        "selfreset_version": __version__,
        "python_version": platform.python_version(),
        "numpy_version": np.__version__,
        "numba_version": numba.__version__,
        "xarray_version": xr.__version__,
    }


def _own_fields_first(schema: type[Parameters]) -> list[str]:
    return sorted(schema.model_fields, key=lambda name: name in Parameters.model_fields)


def _signature(schema: type[Parameters]) -> inspect.Signature:
    def keyword(name: str) -> inspect.Parameter:
        field = schema.model_fields[name]
        default = None if field.default_factory else field.default
        return inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=inspect.Parameter.empty if field.is_required() else default,
        )

    keywords = [keyword(name) for name in _own_fields_first(schema)]
    if schema.roles():
        keywords.append(inspect.Parameter("own_parameters", inspect.Parameter.VAR_KEYWORD))
    return inspect.Signature(keywords, return_annotation=xr.Dataset)


def _parameter_docs(schema: type[Parameters]) -> str:
    entries = [
        f"{name}\n{textwrap.indent(described(schema.model_fields[name]), '    ')}"
        for name in _own_fields_first(schema)
    ]
    return "\n".join(["Parameters", "----------", *entries])
