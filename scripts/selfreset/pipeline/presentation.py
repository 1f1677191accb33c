"""The tasks that turn aggregated studies into analyses, tables and figures."""

from collections.abc import Iterable

from selfreset import catalog
from selfreset.catalog.entries import Analysis
from selfreset.pipeline.simulations import SimulationTasks
from selfreset.pipeline.task import Task


class PresentationTasks:
    def __init__(self, simulations: SimulationTasks) -> None:
        self.simulations = simulations
        self.config, self.layout = simulations.config, simulations.layout

    def analysis_files(self, analyses: Iterable[Analysis]) -> dict[str, str]:
        return {each.name: self.layout.analysis(each.name) for each in analyses}

    def analyse(self, name: str) -> Task:
        analysis = catalog.analyses()[name]
        inputs = {study: self.layout.study(study) for study in analysis.studies}
        if analysis.needs_streets:
            inputs["streets"] = str(self.simulations.streets_file(analysis.studies[0]))
        arguments = {
            "module": analysis.module,
            "inputs": inputs,
            "output": self.layout.analysis(name),
            "table": self.layout.table(name),
        }
        return Task(
            "analyse",
            arguments,
            data=list(inputs.values()),
            modules=[f"analysis.{analysis.module}"],
            seconds=60,
            bytes=3 * sum(map(self.simulations.result_bytes, analysis.studies)),
        )

    def draw(self, name: str) -> Task:
        """A whole figure, such as ``fig2``, or one panel, such as ``fig2d``."""
        figure = catalog.figure_of(name)
        panels = [panel for panel in figure.panels if name in (figure.name, panel.name)]
        inputs = self.analysis_files(each for panel in panels for each in panel.analyses)
        arguments = {
            "name": name,
            "inputs": inputs,
            "choices": {panel.name: self.config.choices.get(panel.name, {}) for panel in panels},
            "outputs": self.layout.figure(name),
        }
        drawings = [f"figures.{panel.drawing}" for panel in panels]
        modules = [f"catalog.{figure.name}", *drawings]
        return Task("draw", arguments, data=list(inputs.values()), modules=modules, seconds=10)

    def summarise(self, study: str) -> Task:
        """The default table and plot of any study."""
        streets = self.simulations.streets_file(study)
        arguments = {
            "name": study,
            "study": self.layout.study(study),
            "streets": streets,
            "table": self.layout.table(f"studies/{study}"),
            "figure": self.layout.figure(f"studies/{study}"),
        }
        data = [self.layout.study(study), *([streets] if streets else [])]
        return Task("summarise", arguments, data=data, bytes=self.simulations.result_bytes(study))
