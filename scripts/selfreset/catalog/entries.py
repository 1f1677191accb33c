"""The kinds of entry in the catalog. Entries name code and never import it."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Analysis:
    """A ``module`` of ``selfreset.analysis``, such as ``fungi.genotypes``.

    Its ``analyse`` takes each study's aggregated Dataset as a keyword, and ``streets`` too if
    ``needs_streets``; the result is ``data/analysis/<name>.nc``. Its ``summarise`` turns that
    result into the DataFrame behind ``tables/<name>.csv``.
    """

    module: str
    studies: tuple[str, ...]
    needs_streets: bool = False

    @property
    def name(self) -> str:
        return self.module.rpartition(".")[2]


@dataclass(frozen=True)
class Panel:
    """The function ``drawing(ax, *results, **choices)``, given as ``module.function``.

    The module is in ``selfreset.figures``, and ``results`` are those of ``analyses``, in order.
    ``choices`` maps a keyword to the ``study.parameter`` whose values the config's
    ``figures.<name>.<keyword>`` picks from.
    """

    name: str
    drawing: str
    analyses: tuple[Analysis, ...] = ()
    size: tuple[float, float] = (3.5, 2.8)  # in inches, when the panel stands alone
    choices: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Claims:
    """A ``module`` of ``selfreset.claims``; its ``judge`` takes each result as a keyword."""

    module: str
    analyses: tuple[Analysis, ...]


@dataclass(frozen=True)
class Figure:
    """Panels laid out by ``mosaic``, one letter each, such as ``"ab;cd"``.

    The caption is ``workflow/report/<name>.rst``.
    """

    name: str
    title: str
    mosaic: str
    size: tuple[float, float]
    panels: tuple[Panel, ...]
    claims: tuple[Claims, ...] = ()

    @property
    def analyses(self) -> list[Analysis]:
        users: list[Panel | Claims] = [*self.panels, *self.claims]
        return list(dict.fromkeys(analysis for user in users for analysis in user.analyses))
