"""What all simulations share: a seed, a cost estimate and the limits on it."""

import secrets
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import BeforeValidator, Field

from selfreset.errors import InputError
from selfreset.parameters.strict import StrictModel
from selfreset.parameters.values import Count, Positive, Whole

if TYPE_CHECKING:
    import xarray as xr

GIB = 2**30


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


class Parameters(StrictModel):
    """One simulation's arguments.

    A field with ``exclude=True`` is for Python callers only: it is not stored in the result,
    and a config cannot set it.
    """

    model: ClassVar[str]  # the name of the folder that defines the class
    labels: ClassVar[dict[str, tuple[str, str]]] = {}  # a swept parameter's long name and units
    # "replica" or "run", if any range of them can be simulated alone and gives the same data. The
    # model then has the fields `replicas` and `first_replica`, or `runs` and `first_run`.
    repeat: ClassVar[str] = ""
    # The fields that hold the path of a file to read. In a study, its name and content then decide
    # whether a result is current, and its folder decides nothing.
    input_files: ClassVar[tuple[str, ...]] = ()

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
