"""What a model and a figure declare about themselves, and how they are found.

A plugin is a module or a package, and selfreset itself is the first. It offers the `Model` and
`Figure` objects at its top level, and those in its files ``models/*/model.py`` and
``figures/*/figure.py``. Our figures beyond the paper lie in ``extensions/*/figure.py``.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

from selfreset.deferred import deferred, dotted, load
from selfreset.errors import InputError
from selfreset.named_code import module_named

if TYPE_CHECKING:
    from selfreset.parameters.base import Parameters

OURS = "selfreset"
_CELL = 3.5, 2.8  # inches of a panel, in a figure that gives no size
# A figure's, a study's or a plugin's name is a target, so it must differ from every other rule's.
RULE_NAMES = re.compile(
    r"all|extensions|bench|docs|illustrate_docs|reference|simulate_.*|join_replicas"
    r"|(download|prepare)_streets|(aggregate|summarise)_study|analyse_studies|judge_(claims|figure)"
    r"|draw_panel|check_identities|write_(plugin_)?report|gate_verification"
)
_RESERVED: dict[str, str | re.Pattern[str]] = {
    "target": RULE_NAMES,
    "command": "init|reproduce|restart|resume",
    "analysis name": "claims|sensitivity|verification",  # their tables lie beside the analyses'
}


@dataclass(frozen=True, kw_only=True)
class Model:
    """A kind of simulation. Its name is the config's ``model``, and its folder's by default."""

    name: str = ""
    summary: str  # what its command does, for --help
    parameters: type["Parameters"]
    run: Callable[..., Any]  # if it is ours, it becomes a function of `selfreset`
    observed: tuple[str, ...]  # the variables that the default table and plot show
    clock: str = ""  # the dimension along which they develop, if there is one
    # extend(result, keywords, times, seed, key) gives a longer result, and a record of that step
    extend: Callable[..., Any] | None = None
    identities: Callable[..., Any] | None = None  # yields the checks of one job
    predict: Callable[..., Any] | None = None  # what theory expects of one job
    views: Callable[..., Any] | None = None  # more plots of a single run
    # answer(result) gives the sentences that the command prints in place of the summary
    answer: Callable[..., Any] | None = None
    page: Callable[..., Any] | None = None  # page(result, path) writes HTML for the flag --page
    animation: Callable[..., Any] | None = None
    animation_needs: str = ""  # the keyword that makes a run keep what the animation shows
    needs_streets: bool = False
    command: str = ""  # the model's name by default
    examples: tuple[str, ...] = ()  # flags, for --help
    plugin: str = ""  # filled in when it is found

    def __post_init__(self) -> None:
        # A result says which model made it, and learns that from its parameters.
        schema = self.parameters
        if self.name and isinstance(schema, type) and not schema.__module__.startswith(f"{OURS}."):
            schema.model = self.name

    @property
    def function(self) -> str:
        return dotted(self.run).partition(":")[2]


@dataclass(frozen=True)
class Needs:
    """A study of the config, and the shape that it must keep whatever values it is given."""

    study: str
    model: str
    swept: tuple[str, ...] = ()  # with "case", if the study has cases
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
    tabulate: Callable[..., Any] = deferred("selfreset.analysis").estimates.tabulate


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
    """Panels and claims. Its name is its target, and its folder's by default."""

    name: str = ""
    title: str
    caption: str | Path = ""  # text or its file; by default the caption.rst in its folder
    in_paper: bool = False  # if not, it belongs to the target `extensions`, or to its plugin's
    mosaic: str = ""  # the panels' letters, in rows: "ab;cd"; one row by default
    size: tuple[float, float] = (0, 0)  # in inches; 3.5 by 2.8 for each cell by default
    margins: Margins = field(default_factory=Margins)  # of every panel
    panels: tuple[Panel, ...]
    claims: tuple[Claims, ...] = ()
    gives_way: bool = False  # to a user's work that had one of its names before we shipped it
    plugin: str = ""  # filled in when it is found

    def __post_init__(self) -> None:
        letters = [each.letter for each in self.panels]
        object.__setattr__(self, "mosaic", self.mosaic or "".join(letters))
        grid = self._grid()
        if not grid or sorted(letters) != sorted(set("".join(grid)) - {"."}):
            raise InputError(f"the mosaic '{self.mosaic}' needs one panel for each of its letters")
        if not all(self.size):
            object.__setattr__(self, "size", (_CELL[0] * len(grid[0]), _CELL[1] * len(grid)))

    def _grid(self) -> list[str]:
        return self.mosaic.replace(";", " ").split()

    def cell(self, letter: str) -> Cell:
        grid = self._grid()
        rows = [index for index, row in enumerate(grid) if letter in row]
        first, width, height = grid[rows[0]], self.size[0] / len(grid[0]), self.size[1] / len(grid)
        corner = first.index(letter) * width, rows[0] * height
        return Cell(*corner, first.count(letter) * width, len(rows) * height)

    @property
    def caption_text(self) -> str:
        return self.caption.read_text("utf-8") if isinstance(self.caption, Path) else self.caption

    @property
    def analyses(self) -> list[Analysis]:
        users: list[Panel | Claims] = [*self.panels, *self.claims]
        return list(dict.fromkeys(analysis for user in users for analysis in user.analyses))

    @property
    def studies(self) -> list[str]:
        return list(dict.fromkeys(analysis.needs.study for analysis in self.analyses))


_loaded: dict[str, list[Model | Figure]] = {}


def load_plugins(*names: str) -> None:
    """Make known the models and figures of these modules, as ``plugins`` in a config does.

    `predict`, `rerun` and `draw_panel` then work on their results. A module may lie in the
    working folder, or anywhere that Python imports from.

    >>> load_plugins("mylab")  # doctest: +SKIP
    """
    for plugin in (OURS, *names):
        if plugin in _loaded:
            continue
        taken = _taken()
        offered = []
        for file, each in _offered_by(plugin):
            try:
                _check(each, {} if _gives_way(each) else taken)
            except InputError as error:
                raise InputError(f"{file}: {error}") from None
            offered.append(each)
        _loaded[plugin] = sorted(offered, key=lambda each: (len(each.name), each.name))
        for listing in (models, figures, panels, analyses):
            listing.cache_clear()


def _offered_by(plugin: str) -> Iterator[tuple[str | None, Model | Figure]]:
    top = module_named(plugin)
    places = {"models": "model", "figures": "figure"}
    if plugin == OURS:
        places["extensions"] = "figure"
    modules: list[tuple[str, ModuleType]] = [
        (file.parent.name, module_named(f"{plugin}.{place}.{file.parent.name}.{kind}"))
        for place, kind in places.items()
        for folder in getattr(top, "__path__", ())
        for file in Path(folder).glob(f"{place}/*/{kind}.py")
    ]
    seen = set()  # a package may import to its top what its folders declare
    for folder_name, module in [*modules, ("", top)]:
        for each in list(vars(module).values()):
            if isinstance(each, Model | Figure) and not each.plugin and id(each) not in seen:
                seen.add(id(each))
                each = replace(each, name=each.name or folder_name, plugin=plugin)
                caption = Path(module.__file__ or "").with_name("caption.rst")
                if isinstance(each, Figure) and not each.caption and caption.exists():
                    each = replace(each, caption=caption)
                yield module.__file__, each


def _names(each: Model | Figure) -> Iterator[tuple[tuple[str, str], object]]:
    """The names that a model or figure takes up, each with what it stands for."""
    if isinstance(each, Model):
        yield ("model name", each.name), each
        yield ("class of parameters", dotted(each.parameters)), each
        prefix = "" if each.plugin == OURS else f"{each.plugin}:"
        yield ("command", prefix + (each.command or each.name)), each
        return
    yield ("target", each.name), each
    yield from ((("target", each.name + panel.letter), each) for panel in each.panels)
    yield from ((("analysis name", analysis.name), analysis) for analysis in each.analyses)


def _gives_way(each: Model | Figure) -> bool:
    return isinstance(each, Figure) and each.gives_way


def _taken() -> dict[tuple[str, str], object]:
    firm = (each for found in _loaded.values() for each in found if not _gives_way(each))
    return dict(pair for each in firm for pair in _names(each))


def _check(each: Model | Figure, taken: dict[tuple[str, str], object]) -> None:
    if not re.fullmatch(r"[A-Za-z]\w*", each.name, re.ASCII):
        kind = type(each).__name__
        raise InputError(f"a {kind} needs name=, in letters, digits and _, and has '{each.name}'")
    users = [each] if isinstance(each, Model) else [*each.panels, *each.claims, *each.analyses]
    for code in (value for user in users for value in vars(user).values() if callable(value)):
        dotted(code)  # refuses what a job could not import
    for (kind, name), meaning in _names(each):
        is_reserved = kind in _RESERVED and re.fullmatch(_RESERVED[kind], name)
        if is_reserved or taken.setdefault((kind, name), meaning) != meaning:
            raise InputError(
                f"the {kind} '{name}' is taken already; give {each.name} one of its own"
            )


def _all(kind: type[Any]) -> dict[str, Any]:
    load_plugins()
    taken = _taken()
    return {
        each.name: each
        for found in _loaded.values()
        for each in found
        if isinstance(each, kind)
        and all(taken.get(name, meaning) == meaning for name, meaning in _names(each))
    }


@cache
def models() -> dict[str, Model]:
    return dict(sorted(_all(Model).items()))


def parameters_of(model: str) -> type["Parameters"]:
    return load(models()[model].parameters)


@cache
def figures() -> dict[str, Figure]:
    """The paper's figures, then the others."""
    return dict(sorted(_all(Figure).items(), key=lambda item: not item[1].in_paper))


@cache
def panels() -> dict[str, Panel]:
    return {
        name + each.letter: replace(each, size=figure.cell(each.letter)[2:], margins=figure.margins)
        for name, figure in figures().items()
        for each in figure.panels
    }


@cache
def analyses() -> dict[str, Analysis]:
    return {each.name: each for figure in figures().values() for each in figure.analyses}


def panels_of(name: str) -> dict[str, Panel]:
    """All panels of the figure ``name``, or the one panel of that name."""
    if name in figures():
        return {name + p.letter: panels()[name + p.letter] for p in figures()[name].panels}
    return {name: panels()[name]}
