"""The tasks that look at a whole run: verdicts, verification and the report."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from selfreset import catalog
from selfreset.catalog.entries import Figure
from selfreset.pipeline.layout import REPORT_TEXTS, city_stem, shortened
from selfreset.pipeline.presentation import PresentationTasks
from selfreset.pipeline.task import Task
from selfreset.sources import PACKAGE

VERIFICATION_PREFIX = "verify_"


class ConclusionTasks:
    def __init__(
        self, presentation: PresentationTasks, extensions_asked: Callable[[], bool]
    ) -> None:
        self.presentation, self.simulations = presentation, presentation.simulations
        self.config, self.layout = presentation.config, presentation.layout
        self._extensions_asked = extensions_asked

    @cached_property
    def figures(self) -> list[Figure]:
        """The paper's figures; and the extensions, if asked for or simulated already."""
        extended = self._extensions_asked()
        with suppress(OSError):
            mark = Path(self.layout.extensions_mark).read_text()
            extended = extended or mark == self._extensions_fingerprint()
        return [
            f for f in catalog.figures().values() if extended or not catalog.is_extension(f.name)
        ]

    @property
    def studies(self) -> list[str]:
        drawn = [study for figure in self.figures for study in catalog.studies_of(figure)]
        checks = [name for name in self.config.studies if name.startswith(VERIFICATION_PREFIX)]
        return list(dict.fromkeys(drawn + sorted(checks)))

    def _extension_studies(self) -> list[str]:
        extensions = [f for name, f in catalog.figures().items() if catalog.is_extension(name)]
        return sorted({study for figure in extensions for study in catalog.studies_of(figure)})

    def _extensions_fingerprint(self) -> str:
        """Changes whenever a simulation of the extensions would have to run again."""
        tasks = []
        for study in self._extension_studies():
            tasks += [self.simulations.simulate(study, job.name) for job in self.config.jobs[study]]
            if city := self.config.city_of(study):
                tasks.append(self.simulations.prepare(city_stem(city)))
        parts = [task.message() + task.code()["digest"] for task in tasks]
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()

    def mark_extensions(self) -> Task:
        arguments = {"text": self._extensions_fingerprint(), "output": self.layout.extensions_mark}
        return Task("mark", arguments, data=list(map(self.layout.study, self._extension_studies())))

    def judge(self) -> Task:
        groups = {
            claims.module: self.presentation.analysis_files(claims.analyses)
            for figure in self.figures
            for claims in figure.claims
        }
        arguments = {
            "groups": list(groups.items()),
            "output": self.layout.conclusion("claims"),
            "table": self.layout.table("claims"),
        }
        data = sorted({path for inputs in groups.values() for path in inputs.values()})
        return Task("judge", arguments, data=data, modules=[f"claims.{name}" for name in groups])

    def check(self) -> Task:
        studies = [
            [s, self.layout.study(s), self.simulations.streets_file(s)] for s in self.studies
        ]
        arguments = {
            "studies": studies,
            "output": self.layout.conclusion("verification"),
            "table": self.layout.table("verification"),
        }
        models = sorted({self.config.studies[study].model for study in self.studies})
        return Task(
            "check",
            arguments,
            data=sorted({path for _, *paths in studies for path in paths if path}),
            modules=[f"verification.{model}" for model in models],
            seconds=30,
            bytes=2 * max(map(self.simulations.result_bytes, self.studies), default=0),
        )

    def gate(self) -> Task:
        checks = self.layout.conclusion("verification")
        arguments = {
            "checks": checks,
            "table": self.layout.table("verification")[1],
            "output": self.layout.verified,
        }
        # After the report, so that a failed run still leaves the page that shows the failure.
        return Task("gate", arguments, data=[checks, self.layout.report])

    def report(self) -> Task:
        pictures = {figure.name: self.layout.figure(figure.name)[1] for figure in self.figures}
        studies = {study: self.layout.study(study) for study in self.studies}
        streets = sorted(set(filter(None, map(self.simulations.streets_file, self.studies))))
        conclusions = {name: self.layout.conclusion(name) for name in ("claims", "verification")}
        texts = [REPORT_TEXTS / f"{name}.rst" for name in pictures]
        texts += [REPORT_TEXTS / "readings.md", *sorted((PACKAGE / "report/templates").glob("*"))]
        arguments = {
            "pictures": list(pictures.items()),
            "studies": studies,
            "streets": streets,
            **conclusions,
            "seed": self.config.seed,
            "texts": shortened(REPORT_TEXTS),
            "logs": self.layout.logs,
            "output": self.layout.report,
        }
        data = [*pictures.values(), *studies.values(), *streets, *conclusions.values()]
        modules = [f"catalog.{name}" for name in pictures]
        return Task("report", arguments, data=[*data, *map(shortened, texts)], modules=modules)
