"""What all simulations share: a seed, a cost estimate and the limits on it."""

import secrets
from collections.abc import Callable, Iterable
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import BeforeValidator, Field

from selfreset.errors import InputError
from selfreset.parameters.strict import StrictModel
from selfreset.parameters.values import Count, Positive, Whole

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


class Parameters(StrictModel):
    """One simulation's arguments.

    A field with ``exclude=True`` is for Python callers only: it is not stored in the result,
    and a config cannot set it.
    """

    model: ClassVar[str]  # the name of the folder that defines the class
    labels: ClassVar[dict[str, tuple[str, str]]] = {}  # a swept parameter's long name and units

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
        raise NotImplementedError

    def stored(self) -> dict[str, Any]:
        """The arguments that decide the data, as plain JSON values."""
        return self.model_dump(mode="json")
