"""The tasks outside the default run: the benchmark, and refreshing the docs."""

from selfreset.parameters.base import GIB
from selfreset.pipeline.conclusions import ConclusionTasks
from selfreset.pipeline.task import Task


class UpkeepTasks:
    def __init__(self, conclusions: ConclusionTasks) -> None:
        self.conclusions, self.layout = conclusions, conclusions.layout

    def benchmark(self) -> Task:
        return Task("benchmark", {"folder": self.layout.bench}, seconds=300, bytes=GIB)

    def reference(self) -> Task:
        return Task("refresh_reference", {})

    def docs(self) -> Task:
        pictures = [self.layout.figure(figure.name)[1] for figure in self.conclusions.figures]
        claims = self.layout.conclusion("claims")
        data = [*pictures, claims, self.layout.verified]
        return Task("refresh_docs", {"pictures": pictures, "claims": claims}, data=data)
