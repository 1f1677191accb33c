"""What a model and a figure declare about themselves, and how their folders are found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from selfreset.deferred import dotted, load

if TYPE_CHECKING:
    from selfreset.parameters.base import Parameters

_PACKAGE = Path(__file__).parent


@dataclass(frozen=True, kw_only=True)
class Model:
    """``MODEL`` in ``models/<name>/model.py``. The folder's name is the config's ``model``."""

    name: str = ""
    summary: str  # what its command does, for --help
    parameters: type["Parameters"]
    run: Callable[..., Any]  # becomes a function of `selfreset`, under its own name
    observed: tuple[str, ...]  # the variables that the default table and plot show
    clock: str = ""  # the dimension along which they develop, if there is one
    identities: Callable[..., Any] | None = None  # yields the checks of one job
    predict: Callable[..., Any] | None = None  # what theory expects of one job
    views: Callable[..., Any] | None = None  # more plots of a single run
    animation: Callable[..., Any] | None = None
    animation_needs: str = ""  # the keyword that makes a run keep what the animation shows
    needs_streets: bool = False
    command: str = ""  # the folder's name by default
    examples: tuple[str, ...] = ()  # flags, for --help

    @property
    def function(self) -> str:
        return dotted(self.run).partition(":")[2]


@dataclass(frozen=True)
class Needs:
    """A study of the config, and the shape that it must keep whatever values it is given."""

    study: str
    model: str
    swept: tuple[str, ...] = ()
    given: tuple[str, ...] = ()  # parameters that must be set, and neither 0 nor false
    equal: Mapping[str, Any] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Analysis:
    """``analyse(study)`` makes ``data/analysis/<name>.nc``, and ``tabulate(result)`` its table.

    If the study's model needs streets, ``analyse`` gets them as a second argument.
    """

    name: str
    needs: Needs
    analyse: Callable[..., Any]
    tabulate: Callable[..., Any]


@dataclass(frozen=True)
class Choice:
    """Values of a swept parameter that a panel singles out; ``figures`` in the config sets them."""

    parameter: str
    default: tuple[Any, ...]


@dataclass(frozen=True)
class Panel:
    """``draw(ax, *results, **choices)``, where the results are those of ``analyses``."""

    letter: str
    draw: Callable[..., Any]
    analyses: tuple[Analysis, ...] = ()
    size: tuple[float, float] = (3.5, 2.8)  # in inches, when the panel stands alone
    choices: Mapping[str, Choice] = field(default_factory=dict)  # from the first analysis's sweep


@dataclass(frozen=True)
class Claims:
    """``judge(*results)`` returns a list of `Claim`; the results are those of ``analyses``."""

    judge: Callable[..., Any]
    analyses: tuple[Analysis, ...]


@dataclass(frozen=True, kw_only=True)
class Figure:
    """``FIGURE`` in ``figures/<name>/figure.py``. The folder's name is its target."""

    name: str = ""
    title: str
    in_paper: bool = False  # if not, it belongs to the target `extensions` and to their tally
    mosaic: str  # the panels' letters, in rows: "ab;cd"
    size: tuple[float, float]
    panels: tuple[Panel, ...]
    claims: tuple[Claims, ...] = ()

    @property
    def caption(self) -> Path:
        return _PACKAGE / "figures" / self.name / "caption.rst"

    @property
    def analyses(self) -> list[Analysis]:
        users: list[Panel | Claims] = [*self.panels, *self.claims]
        return list(dict.fromkeys(analysis for user in users for analysis in user.analyses))

    @property
    def studies(self) -> list[str]:
        return list(dict.fromkeys(analysis.needs.study for analysis in self.analyses))


def _declared(kind: str) -> dict[str, Any]:
    folders = [file.parent.name for file in _PACKAGE.glob(f"{kind}s/*/{kind}.py")]
    return {
        name: replace(
            vars(import_module(f"selfreset.{kind}s.{name}.{kind}"))[kind.upper()], name=name
        )
        for name in sorted(folders, key=lambda name: (len(name), name))
    }


@cache
def models() -> dict[str, Model]:
    return dict(sorted(_declared("model").items()))


def parameters_of(model: str) -> type["Parameters"]:
    return load(models()[model].parameters)


@cache
def figures() -> dict[str, Figure]:
    """The paper's figures, then the others."""
    return dict(sorted(_declared("figure").items(), key=lambda item: not item[1].in_paper))


@cache
def panels() -> dict[str, Panel]:
    return {name + p.letter: p for name, figure in figures().items() for p in figure.panels}


@cache
def analyses() -> dict[str, Analysis]:
    found: dict[str, Analysis] = {}
    for figure in figures().values():
        for each in figure.analyses:
            if found.setdefault(each.name, each) != each:
                raise ValueError(f"{figure.name}: another analysis is named {each.name}")
    return found


def panels_of(name: str) -> dict[str, Panel]:
    """All panels of the figure ``name``, or the one panel of that name."""
    if name in figures():
        return {name + panel.letter: panel for panel in figures()[name].panels}
    return {name: panels()[name]}
