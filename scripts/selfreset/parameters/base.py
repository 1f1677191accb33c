"""What all simulations share: a seed, a cost estimate and the limits on it."""

import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_serializer,
    model_validator,
)

from selfreset.errors import InputError
from selfreset.parameters.functions import (
    Role,
    UserFunction,
    give_values,
    own_parameters,
    read_functions,
)
from selfreset.parameters.strict import RefusedKeyError, StrictModel
from selfreset.parameters.values import Count, Positive, Whole

if TYPE_CHECKING:
    import xarray as xr

GIB = 2**30
# What any result or study has names for.
_NAMES_IN_FILES = {"model", "parameters", "functions", "swept", "cases", "series", "fingerprint"}
_NAMES_IN_FILES |= {"case", "replica", "run", "end", "continuations", "state_checksum"}
_SHARED = "shared with the model"  # marks keywords while `_also_needed` tries them


class Cost(NamedTuple):
    """An estimate, made before running, for all replicas together."""

    events: float
    bytes: float
    seconds: float  # on one core of a recent machine; it orders jobs and sizes cluster requests


class Limits(StrictModel):
    """The most that one simulation may ask for. A larger one is refused before it starts.

    >>> Limits(events=1e14).events
    100000000000000.0
    """

    memory_gib: Positive = Field(default=8, description="Most memory of one simulation, in GiB.")
    events: Positive = Field(
        default=1e12, description="Most events of one simulation, over all replicas."
    )

    def enforce(self, cost: Cost) -> None:
        if cost.bytes > self.memory_gib * GIB:
            raise InputError(
                f"needs about {cost.bytes / GIB:.3g} GiB, and limits.memory_gib is "
                f"{self.memory_gib:g}; make it smaller or raise the limit"
            )
        if cost.events > self.events:
            raise InputError(
                f"needs about {cost.events:.2g} events, and limits.events is "
                f"{self.events:g}; make it smaller or raise the limit"
            )


def _read_progress(value: Any) -> Any:
    if value is None or isinstance(value, bool) or callable(value):
        return value
    raise ValueError("must be True, False or a function of the share that is done")


def first_of(repeat: str) -> Any:
    """The field ``first_replica`` or ``first_run``."""
    return Field(
        default=0,
        exclude=True,
        description=f"Number of the first {repeat}. A {repeat}'s data depend on the seed and its "
        "number, and not on which others are simulated with it.",
    )


def _real(value: Any) -> Any:
    """1 and 1.0 must give one seed."""
    if isinstance(value, list):
        return list(map(_real, value))
    return float(value) if type(value) is int else value


class Parameters(StrictModel):
    """One simulation's arguments.

    A field with ``exclude=True`` is for Python callers only: it is not stored in the result,
    and a config cannot set it. A field whose type is annotated with a `Role` takes a user's
    function, and that function's keyword-only arguments are then keywords too.
    """

    model_config = ConfigDict(extra="allow", ser_json_inf_nan="constants")  # see `known_keys`

    # The names of the result's variables and dimensions, which a user's functions must leave free.
    result_names: ClassVar[frozenset[str]] = frozenset()
    model: ClassVar[str]  # the name of the folder that defines the class
    labels: ClassVar[dict[str, tuple[str, str]]] = {}  # a swept parameter's long name and units
    # "replica" or "run", if any range of them can be simulated alone and gives the same data. The
    # model then has the fields `replicas` and `first_replica`, or `runs` and `first_run`.
    repeat: ClassVar[str] = ""
    # The fields that hold the path of a file to read. In a study, its name and content then decide
    # whether a result is current, and its folder decides nothing.
    input_files: ClassVar[tuple[str, ...]] = ()
    # The fields whose names a user's function cannot have as its own; all of them by default. Any
    # other field gives way to such a function, so that adding it breaks nobody's program.
    reserved: ClassVar[frozenset[str] | None] = None

    seed: Whole = Field(
        default_factory=lambda: secrets.randbits(31),  # classic NetCDF holds no larger integer
        description="Seed of the random numbers; a fresh one, stored in the result, by default.",
    )
    threads: Count | None = Field(
        default=None,
        exclude=True,
        description="Threads that share the replicas; all by default. The data do not change.",
    )
    limits: Limits = Field(
        default_factory=Limits, exclude=True, description="Most memory and events to allow."
    )
    progress: Annotated[bool | Callable[[float], None] | None, BeforeValidator(_read_progress)] = (
        Field(
            default=None,
            exclude=True,
            description="True shows a bar; a function is called now and then with the share done.",
        )
    )

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.model = cls.__module__.rpartition(".")[0].rpartition(".")[2]
        cls.repeat = vars(cls).get("repeat", "")  # it is the engine's promise, so none inherits it

    @model_validator(mode="before")
    @classmethod
    def _read_functions(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        read, taken, contested = dict(given), cls.taken_names(), set[str]()
        for key, functions in cls._functions_in(given):
            for function in functions:
                give_values(function, given, taken)
                read |= function.values
                contested |= function.values.keys() & cls.model_fields.keys()
            read[key] = functions if functions[0].role.observes else functions[0]
        shared = read.pop(_SHARED) if _SHARED in read else cls._also_needed(given, contested)
        return {key: value for key, value in read.items() if key not in contested - shared}

    @classmethod
    def _also_needed(cls, given: Mapping[str, Any], contested: set[str]) -> set[str]:
        """Of the keywords that a function declares too, the fewest with which the model runs."""
        for count in range(len(contested)):
            for names in combinations(sorted(contested), count):
                with suppress(ValidationError):
                    cls.model_validate({**given, _SHARED: set(names)})
                    return set(names)
        return contested

    @model_serializer(mode="wrap")
    def _as_a_user_would_write_it(self, dump: Any, info: Any) -> Any:
        """Leaves out what goes without saying, so that it says the same when it is read again."""
        values, fields = dump(self), type(self).model_fields
        usual = {key: fields[key].default for key in fields.keys() - self.taken_names()}
        implied = self.implied()
        for key, value in (usual | implied).items():
            if getattr(self, key) == value:
                values.pop(key, None)
            elif key in implied:  # even if it is the default of its field
                values[key] = getattr(self, key)
        return values | self._given_way()

    def __iter__(self) -> Any:
        return iter((dict(super().__iter__()) | self._given_way()).items())

    def _given_way(self) -> dict[str, Any]:
        own = (pair for function in self.functions for pair in function.values.items())
        return {key: value for key, value in own if key in type(self).model_fields}

    def implied(self) -> dict[str, Any]:
        """The defaults that depend on other keywords."""
        return {}

    def ignored(self) -> dict[str, str]:
        """The keywords that are set and have no effect, each with the reason. Each is warned of."""
        return {}

    def cautions(self, result: "xr.Dataset") -> Iterator[str]:
        """What a user must be warned of in a whole result, such as a bias."""
        return iter(())

    @model_validator(mode="after")
    def _refuse_observables_of_one_name(self) -> Self:
        taken = {*self.taken_names(), *(name for each in self.functions for name in each.values)}
        for function in (each for each in self.functions if each.variable and each.known):
            name, stem = function.variable, function.variable.removeprefix("final_")
            if {name, stem, stem.removesuffix("_error"), stem.removesuffix("_theory")} & taken:
                problem = f"{function.place} has a name that the result uses already; rename it"
                raise RefusedKeyError(function.key, problem)
            taken.add(name)
        return self

    @classmethod
    def _functions_in(cls, given: Mapping[str, Any]) -> Iterator[tuple[str, list[UserFunction]]]:
        for key, role in cls.roles().items():
            if functions := read_functions(key, given.get(key), role):
                yield key, functions

    @classmethod
    def roles(cls) -> dict[str, Role]:
        fields = cls.model_fields
        return {key: tag for key in fields for tag in fields[key].metadata if isinstance(tag, Role)}

    @classmethod
    def taken_names(cls) -> set[str]:
        reserved = cls.model_fields if cls.reserved is None else cls.reserved
        return {*reserved, *Parameters.model_fields, *cls.result_names, *_NAMES_IN_FILES}

    @classmethod
    def own_keys(cls, given: Mapping[str, Any]) -> list[str]:
        """The keywords that the user's functions in ``given`` add. Their modules are imported."""
        functions = (each for _, functions in cls._functions_in(given) for each in functions)
        return [name for each in functions for name in own_parameters(each, cls.taken_names())]

    @classmethod
    def without_unused(cls, given: Mapping[str, Any], optional: Iterable[str]) -> dict[str, Any]:
        """Leaves out those of the ``optional`` keywords that no function in ``given`` takes."""
        unused = set(optional) - cls.taken_names() - set(cls._function_keys(given))
        return {key: value for key, value in given.items() if key not in unused}

    @classmethod
    def known_keys(cls, given: Mapping[str, Any]) -> list[str]:
        return [*cls.model_fields, *cls._function_keys(given)]

    @classmethod
    def _function_keys(cls, given: Mapping[str, Any]) -> list[str]:
        if any(not each.known for _, found in cls._functions_in(given) for each in found):
            return list(given)  # what a stored function took cannot be looked up
        return cls.own_keys(given)

    @property
    def functions(self) -> list[UserFunction]:
        values = [getattr(self, key) for key in self.roles()]
        listed = (each for value in values for each in (value if type(value) is list else [value]))
        return [each for each in listed if isinstance(each, UserFunction)]

    def seed_keywords(self) -> dict[str, Any]:
        """What a job's seed follows from, so that all else can change and leave its sample."""
        # Leaving defaults out keeps every seed as it is when a model gains an option.
        own = self.model_dump(mode="json", exclude_defaults=True)
        observing = [key for key, role in self.roles().items() if role.observes]
        # Leaving the number of replicas out keeps the first ones as they are when it is raised.
        for key in ("seed", f"{self.repeat}s", *observing, *(self.model_extra or ())):
            own.pop(key, None)
        own |= {key: PurePath(own[key]).name for key in self.input_files if own.get(key)}
        moving = (each for each in self.functions if not each.role.observes)
        return own | {key: _real(value) for each in moving for key, value in each.values.items()}

    @classmethod
    def settable(cls) -> list[str]:
        """The parameters that a config or a flag may set, but for the seed."""
        fields = cls.model_fields
        return [name for name, field in fields.items() if not field.exclude and name != "seed"]

    @classmethod
    def sweep_labels(cls, names: Iterable[str]) -> dict[str, dict[str, str]]:
        """The attributes of each parameter once a sweep makes it a dimension."""
        labels = {name: cls.labels.get(name, (name.replace("_", " "), "1")) for name in names}
        return {name: {"long_name": text, "units": units} for name, (text, units) in labels.items()}

    def cost(self) -> Cost:
        """A model that gives no estimate is taken to need ten seconds and 100 MB."""
        return Cost(events=0, bytes=1e8, seconds=10)

    def enforce_limits(self) -> None:
        self.limits.enforce(self.cost())

    def result_bytes(self) -> float:
        """The size of the result's arrays; by default all the memory, as an upper bound."""
        return self.cost().bytes

    @property
    def repeats(self) -> range:
        """The numbers of the replicas or runs. Without a `repeat`, all counts as one."""
        if not self.repeat:
            return range(1)
        first = getattr(self, f"first_{self.repeat}")
        return range(first, first + getattr(self, f"{self.repeat}s"))

    def repeat_keywords(self, repeats: range) -> dict[str, int]:
        """The arguments that select these replicas or runs."""
        keywords = {f"first_{self.repeat}": repeats.start, f"{self.repeat}s": len(repeats)}
        return keywords if self.repeat else {}

    def with_repeats(self, repeats: range) -> Self:
        return self.model_copy(update=self.repeat_keywords(repeats))

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        """Set what depends on all the repeats together, also after they are cut or joined."""
        return result

    def stored(self) -> dict[str, Any]:
        """The arguments that decide the data, as plain JSON values."""
        first = {f"first_{self.repeat}": self.repeats.start} if self.repeats.start else {}
        return self.model_dump(mode="json") | first
