"""All that we use of Snakemake and that it does not promise to keep.

`pyproject.toml` bounds its version, and `test_snakemake_internals.py` tries each use.
"""

import atexit
import copy
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, wraps
from pathlib import Path
from typing import Any

from snakemake.io import _IOFile
from snakemake.iocontainers import Wildcards
from snakemake.logging import logger
from snakemake.scheduling.job_scheduler import JobScheduler

Values = Mapping[str, str]  # of a job's wildcards


class Run:
    """Snakemake's ``workflow``, as our rules need it. A rule goes by its name in our files."""

    def __init__(self, workflow: Any) -> None:
        self._workflow, self._paths = workflow, workflow.modifier.path_modifier
        self.is_imported = not workflow.modifier.is_main_snakefile()
        self._rules: dict[str, Any] = {}
        self._is_listing = False
        self._fetched: dict[tuple[str, float], Path] = {}

    # What the user asked for.

    @property
    def config_settings(self) -> tuple[list[Path], dict[str, Any], list[str]]:
        """The files of ``--configfile``, and the values and the words of ``--config``."""
        given = self._workflow.config_settings
        return given.configfiles, given.config, given.config_args

    @property
    def targets(self) -> list[str]:
        return list(map(str, self._workflow.dag_settings.targets))

    @property
    def is_main(self) -> bool:
        """On a cluster, each job starts a Snakemake of its own."""
        return bool(self._workflow.is_main_process)

    @property
    def is_dry(self) -> bool:
        return self._is_planned and self._workflow.dryrun

    @property
    def is_real(self) -> bool:
        return self._is_planned and not (self._workflow.dryrun or self._workflow.touch)

    @property
    def _is_planned(self) -> bool:
        """Flags such as ``--lint`` and ``--dag`` choose no executor."""
        return self._workflow.executor_plugin is not None

    @property
    def is_silent(self) -> bool:
        return "all" in map(str, self._workflow.output_settings.quiet or ())

    @property
    def is_quiet(self) -> bool:
        return bool(self._workflow.output_settings.quiet)

    @property
    def is_verbose(self) -> bool:
        settings = self._workflow.output_settings
        return bool(settings.verbose or settings.show_failed_logs)

    @property
    def stops_early(self) -> bool:
        return bool(self._workflow.dag_settings.until or self._workflow.dag_settings.omit_from)

    @property
    def is_local(self) -> bool:
        return bool(self._workflow.local_exec)

    @property
    def submits_at_once(self) -> bool:
        return bool(self._workflow.remote_execution_settings.immediate_submit)

    @property
    def deploys_software(self) -> bool:
        return bool(self._workflow.deployment_settings.deployment_method)

    @property
    def slots(self) -> int:
        """The cores of this machine that may be used, or the jobs that a cluster may hold."""
        return (self._workflow.cores if self.is_local else self._workflow.nodes) or 1

    @property
    def uses_conda(self) -> bool:
        return "CONDA" in {way.name for way in self._workflow.deployment_settings.deployment_method}

    @property
    def sized_groups(self) -> list[str]:
        settings = self._workflow.group_settings
        return list(settings.group_components) if settings else []

    def is_forced_by_user(self, rule: str, values: Values) -> bool:
        """By ``--forceall``, or by ``--forcerun`` or ``--force`` with its rule or its file."""
        outputs, name = self.outputs(rule, values), self._rules[rule].name
        by_rule = any(each.name == name for each in self._workflow.dag.forcerules)
        return by_rule or not self._forced_by_user.isdisjoint(outputs)

    @cached_property
    def _forced_by_user(self) -> frozenset[str]:
        return frozenset(self._workflow.dag.forcefiles)

    # The rules.

    def check_each_job(self, rules: Any, check: Callable[[str, Values], None]) -> None:
        """Call ``check`` as each job with ``params.settings`` and an output is planned."""
        self._rules = {name: proxy.rule for name, proxy in rules._rules.items()}

        def as_input(name: str) -> Callable[[Any], list[str]]:
            def no_files(wildcards: Any) -> list[str]:
                if self.is_main and not self._is_listing:
                    check(name, dict(wildcards.items()))
                return []

            return no_files

        for name, rule in self._rules.items():
            if rule.output and rule.params.get("settings") and not rule.is_checkpoint:
                rule.set_input(as_input(name))

    def outputs(self, rule: str, values: Values) -> list[str]:
        return list(self._rules[rule].expand_output(values)[0])

    def inputs(self, rule: str, values: Values, but: str = "") -> list[str]:
        """``but`` names inputs to leave out."""
        before, self._is_listing = self._is_listing, True
        try:
            files = self._rules[rule].expand_input(values)[0]
        finally:
            self._is_listing = before
        left_out = set(files.get(but) or ())
        return [file for file in files if file not in left_out]

    def parameter(self, rule: str, name: str) -> Any:
        """As the rule's ``params`` give it."""
        return self._rules[rule].params.get(name)

    def force(self, outputs: Iterable[str]) -> None:
        """As ``--forcerun`` does.

        The public way is an input that is newer than the output. That needs a file written even
        by a dry run, and misses an output whose date lies ahead, as a cluster's clock can make it.
        """
        self._forced_by_user  # noqa: B018 - before ours join them
        self._workflow.dag.forcefiles.update(outputs)

    # The executor.

    def before_planning(self, adapt: Callable[[], None]) -> None:
        """Call ``adapt`` once the executor is known, in the run's own process."""

        def hook() -> None:
            if self.is_main and self._is_planned:
                adapt()

        _before(self._workflow, "_build_dag", hook)

    def limit_cores(self, cores: int) -> None:
        self._workflow.register_resource("_cores", cores)

    def run_slurm_batches_in_series(self) -> None:
        """SLURM's plugin runs a batch's jobs one after another.

        When they all need a thing of which there is one, the batch asks for one job's cores and
        for the sum of their times.
        """
        if self._workflow.executor_plugin.name == "slurm":
            self._workflow.register_resource("lane", 1)
            for rule in self._workflow.rules:
                rule.resources["lane"] = int(not self._workflow.is_local(rule))

    # The jobs.

    def waiting_jobs(self) -> dict[int, Any]:
        """Those that have not finished, by their numbers in the log."""
        dag = self._workflow.dag
        return {dag.jobid(job): job for job in dag.needrun_jobs()}

    @property
    def has_nothing_to_do(self) -> bool:
        dag = self._workflow.dag
        return dag is not None and any(dag.targetjobs) and not len(dag) and not dag.forcefiles

    def jobs_to_run(self) -> Iterator[tuple[str, Values]]:
        """Ours, as rule and wildcards. A dry run counts them as finished once it has shown them."""
        dag = self._workflow.dag
        return self.ours_among(dag.needrun_jobs(exclude_finished=False) if dag is not None else ())

    def once_locked(self, begin: Callable[[], None]) -> None:
        """Call ``begin`` once the run holds its lock, even if it has nothing to do."""

        def hook(_scheduler: Any, workflow: Any, *_: Any) -> None:
            if workflow is self._workflow:
                begin()

        _before(JobScheduler, "__init__", hook)

    def before_jobs(self, prepare: Callable[[list[Any]], None]) -> None:
        """Call ``prepare`` with the jobs that are about to start, before any output is deleted.

        `onstart` would not serve, since a workflow that imports ours does not run it.
        """

        def hook(scheduler: Any, jobs: Any, **_: Any) -> None:
            if scheduler.workflow is self._workflow:
                prepare([job for each in jobs for job in (each if each.is_group() else [each])])

        _before(JobScheduler, "run", hook)

    def ours_among(self, jobs: Iterable[Any]) -> Iterator[tuple[str, Values]]:
        names = {id(rule): name for name, rule in self._rules.items()}
        return ((names[id(j.rule)], j.wildcards_dict) for j in jobs if id(j.rule) in names)

    # The files.

    def on_disk(self, path: str) -> Path:
        """Where to read a file that our rules name so, under a module's prefix or in a storage."""
        return self.readable(self._paths.modify(path))

    def shown(self, path: str) -> str:
        """Where to tell the user that it is."""
        file = self._paths.modify(path)
        return str(stored.print_query if (stored := _in_storage(file)) else file)

    def readable(self, file: str) -> Path:
        """A job's input or output. A storage plugin links to it if it can, and else fetches it."""
        if (stored := _in_storage(file)) is None:
            return Path(file)
        if not stored.exists():
            return self._scratch / "missing" / Path(file).name
        if (version := (stored.query, stored.mtime())) not in self._fetched:
            fetched = Path(tempfile.mkdtemp(dir=self._scratch), Path(file).name)
            stored = copy.copy(stored)
            stored.keep_local, stored.is_ondemand_eligible = False, True
            stored.set_local_path(fetched)
            stored.provider.logger.addFilter(_say_nothing)
            try:
                stored.retrieve_object()
            finally:
                stored.provider.logger.removeFilter(_say_nothing)
            self._fetched[version] = fetched
        return self._fetched[version]

    @cached_property
    def _scratch(self) -> Path:
        folder = Path(tempfile.mkdtemp(prefix="selfreset-")).resolve()
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        return folder


def before_each_removal(check: Callable[[], None]) -> None:
    """Snakemake deletes a job's outputs before it starts the job, and after that has failed."""
    _before(_IOFile, "remove", lambda *_, **__: check())


def _before(owner: Any, name: str, hook: Callable[..., None]) -> None:
    """Unlike a message in the log, a method that is gone stops the run at once."""
    method = getattr(owner, name)

    @wraps(method)
    def hooked(*arguments: Any, **keywords: Any) -> Any:
        hook(*arguments, **keywords)
        return method(*arguments, **keywords)

    setattr(owner, name, hooked)


def screens() -> list[Any]:
    """The handlers that write Snakemake's messages to the terminal."""
    return [handler for handler in logger.handlers if handler.name == "DefaultStreamHandler"]


def as_wildcards(values: Values) -> Any:
    return Wildcards(fromdict=dict(values))


def _in_storage(file: str) -> Any:
    return getattr(file, "flags", {}).get("storage_object")


def _say_nothing(_message: Any) -> bool:
    return False
