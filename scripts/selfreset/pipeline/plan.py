"""A validated config, as the tasks and targets that the rules ask for."""

from collections.abc import Callable, Collection, Iterable

from selfreset import catalog
from selfreset.config.model import RULE_NAMES, Config
from selfreset.errors import InputError
from selfreset.parameters.strict import suggestion
from selfreset.pipeline.conclusions import VERIFICATION_PREFIX, ConclusionTasks
from selfreset.pipeline.presentation import PresentationTasks
from selfreset.pipeline.simulations import SimulationTasks
from selfreset.pipeline.upkeep import UpkeepTasks


class Plan:
    def __init__(self, config: Config, targets: Callable[[], Collection[str]] = tuple) -> None:
        """``targets`` is a function, since Snakemake learns them only after it reads the rules."""
        self.config, self.targets = config, targets
        self.simulations = SimulationTasks(config)
        self.presentation = PresentationTasks(self.simulations)
        self.conclusions = ConclusionTasks(self.presentation, lambda: "extensions" in targets())
        self.upkeep = UpkeepTasks(self.conclusions)
        self.layout = self.simulations.layout

    def _data_of(self, studies: Iterable[str]) -> list[str]:
        """Targets name their data too, so that a deleted file is made again."""
        return [
            path
            for study in studies
            for path in (
                *self.simulations.due_download(study),
                *self.simulations.job_files(study),
                self.layout.study(study),
            )
        ]

    def drawing_target(self, name: str) -> list[str]:
        """A panel; or a figure with its panels and tables."""
        figure = catalog.figure_of(name)
        panels = [panel for panel in figure.panels if name in (figure.name, panel.name)]
        analyses = [analysis for panel in panels for analysis in panel.analyses]
        drawings = [name, *(panel.name for panel in panels)]
        return [
            *(path for each in drawings for path in self.layout.figure(each)),
            *(path for each in analyses for path in self.layout.table(each.name)),
            *self._data_of(study for each in analyses for study in each.studies),
        ]

    def study_target(self, study: str) -> list[str]:
        name = f"studies/{study}"
        return [*self.layout.table(name), *self.layout.figure(name), *self._data_of([study])]

    def named_targets(self) -> dict[str, Callable[[object], list[str]]]:
        """Input functions, so that only the targets that were asked for are worked out."""

        def later(files: Callable[[str], list[str]], name: str) -> Callable[[object], list[str]]:
            return lambda _: files(name)

        drawings = [*catalog.figures(), *catalog.panels()]
        return {name: later(self.drawing_target, name) for name in drawings} | {
            name: later(self.study_target, name) for name in self.config.studies
        }

    def check_targets(self) -> None:
        """Refuse a word that is neither a target nor a path."""
        known = ["all", "extensions", "bench", *self.named_targets()]
        for target in self.targets():
            if target not in known and "/" not in target and not RULE_NAMES.fullmatch(target):
                raise InputError(f"no target '{target}'; {suggestion(target, known)}")

    def own_studies(self) -> list[str]:
        drawn = {study for each in catalog.analyses().values() for study in each.studies}
        others = [name for name in self.config.studies if name not in drawn]
        return [name for name in others if not name.startswith(VERIFICATION_PREFIX)]

    def everything(self) -> list[str]:
        figures = self.conclusions.figures
        tables = ["claims", "verification", *(a.name for f in figures for a in f.analyses)]
        return [
            self.layout.report,
            self.layout.verified,
            *(path for figure in figures for path in self.drawing_target(figure.name)),
            *(path for name in tables for path in self.layout.table(name)),
            *(path for study in self.own_studies() for path in self.study_target(study)),
            *self._data_of(self.conclusions.studies),
        ]
