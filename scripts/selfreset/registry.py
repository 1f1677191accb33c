"""What a model and a figure declare about themselves, and how their folders are found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from selfreset.deferred import dotted, load

if TYPE_CHECKING:
    from selfreset.parameters.base import Parameters

_PACKAGE = Path(__file__).parent


@dataclass(frozen=True, kw_only=True)
class Model:
    """``MODEL`` in ``models/<name>/model.py``. The folder's name is the config's ``model``."""

    name: str = ""
    folder: Path = _PACKAGE  # filled in when it is found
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


class Margins(NamedTuple):
    """The inches round a panel's axes, for their labels and legend. They widen if need be."""

    left: float = 0.58
    bottom: float = 0.44
    right: float = 0.1
    top: float = 0.36


class Cell(NamedTuple):
    """A panel's place, in inches from the upper left corner of its figure."""

    left: float
    top: float
    width: float
    height: float


@dataclass(frozen=True)
class Panel:
    """``draw(ax, *results, **choices)``, where the results are those of ``analyses``."""

    letter: str
    draw: Callable[..., Any]
    analyses: tuple[Analysis, ...] = ()
    size: tuple[float, float] = (0, 0)  # `panels` fills this in from the figure
    choices: Mapping[str, Choice] = field(default_factory=dict)  # from the first analysis's sweep
    margins: Margins = field(default_factory=Margins)  # `panels` fills this in, too


@dataclass(frozen=True)
class Claims:
    """``judge(*results)`` returns a list of `Claim`; the results are those of ``analyses``."""

    judge: Callable[..., Any]
    analyses: tuple[Analysis, ...]


@dataclass(frozen=True, kw_only=True)
class Figure:
    """``FIGURE`` in ``figures/<name>/figure.py``. The folder's name is its target."""

    name: str = ""
    folder: Path = _PACKAGE  # filled in when it is found
    title: str
    in_paper: bool = False  # if not, it belongs to the target `extensions` and to their tally
    mosaic: str  # the panels' letters, in rows: "ab;cd"
    size: tuple[float, float]  # in inches
    margins: Margins = field(default_factory=Margins)  # of every panel
    panels: tuple[Panel, ...]
    claims: tuple[Claims, ...] = ()

    def cell(self, letter: str) -> Cell:
        grid = self.mosaic.replace(";", " ").split()
        rows = [index for index, row in enumerate(grid) if letter in row]
        first, width, height = grid[rows[0]], self.size[0] / len(grid[0]), self.size[1] / len(grid)
        corner = first.index(letter) * width, rows[0] * height
        return Cell(*corner, first.count(letter) * width, len(rows) * height)

    @property
    def caption(self) -> Path:
        return self.folder / "caption.rst"

    @property
    def analyses(self) -> list[Analysis]:
        users: list[Panel | Claims] = [*self.panels, *self.claims]
        return list(dict.fromkeys(analysis for user in users for analysis in user.analyses))

    @property
    def studies(self) -> list[str]:
        return list(dict.fromkeys(analysis.needs.study for analysis in self.analyses))


def _declared(kind: str) -> dict[str, Any]:
    found = {}
    for file in _PACKAGE.glob(f"{kind}s/*/{kind}.py"):
        each = vars(import_module(f"selfreset.{kind}s.{file.parent.name}.{kind}"))[kind.upper()]
        name = each.name or file.parent.name
        found[name] = replace(each, name=name, folder=file.parent)
    return {name: found[name] for name in sorted(found, key=lambda name: (len(name), name))}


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
    return {
        name + each.letter: replace(each, size=figure.cell(each.letter)[2:], margins=figure.margins)
        for name, figure in figures().items()
        for each in figure.panels
    }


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
        return {name + p.letter: panels()[name + p.letter] for p in figures()[name].panels}
    return {name: panels()[name]}
