"""``selfreset reproduce`` and ``selfreset resume``: Snakemake, on the packaged workflow."""

import contextlib
import io
import os
import signal
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from snakemake.cli import parse_args, parse_config

from selfreset.config.model import load_config
from selfreset.errors import InputError
from selfreset.pipeline import recovery
from selfreset.pipeline.closing import closing_words
from selfreset.pipeline.layout import HOME, PRESETS, config_files
from selfreset.pipeline.plan import Plan

# With any of these Snakemake makes nothing, so there is nothing to close on.
_ONLY_LOOKS = (
    "dryrun", "dag", "rulegraph", "filegraph", "summary", "detailed_summary", "list_rules",
    "list_target_rules", "lint", "unlock", "report", "delete_all_output", "until", "omit_from",
)  # fmt: skip


def reproduce(arguments: list[str], preset: str | None, resume: bool) -> int:
    options = _parse(arguments)
    overlays = [PRESETS / f"{preset}.yaml"] if preset else []
    overlays += [Path(file).absolute() for file in options.configfile or ()]
    folder = Path(options.directory or ".").absolute()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        overrides = parse_config(options.config)
    except ValueError as error:
        raise InputError(f"--config: {error}") from None
    with contextlib.chdir(folder):
        plan = Plan(load_config([*config_files(), *overlays], overrides), lambda: options.targets)
        plan.check_targets()

    # Snakemake keeps the last of a repeated option, so these go after the user's.
    workflow = ["--snakefile", str(HOME / "Snakefile"), "--directory", str(folder)]
    workflow += ["--configfile", *map(str, overlays)] if overlays else []
    workflow += ["--config", *options.config] if options.config else []
    cores = [] if options.cores or options.jobs else ["--cores", "all"]
    only_looks = any(getattr(options, name) for name in _ONLY_LOOKS)
    if resume:
        workflow.append("--rerun-incomplete")
        if not only_looks:
            with contextlib.chdir(folder):
                _recover(plan, workflow)
    end = arguments.index("--") if "--" in arguments else len(arguments)
    status = _snakemake([*arguments[:end], *workflow, *cores, *arguments[end:]])
    if status == 0 and not only_looks:
        with contextlib.chdir(folder):
            print(closing_words(plan))
    return status


def _parse(arguments: list[str]) -> Namespace:
    # Snakemake's parser would print pages of usage before its one useful line.
    with contextlib.redirect_stderr(complaint := io.StringIO()):
        try:
            return parse_args(arguments)[1]
        except SystemExit as stop:
            if not stop.code:
                raise
    raise InputError(complaint.getvalue().strip().rpartition("error: ")[2])


def _recover(plan: Plan, workflow: list[str]) -> None:
    recovery.refuse_if_running()
    for path in recovery.discard_damaged(plan.layout):
        print(f"Damaged, and made anew: {path}")
    quietly = [*workflow, "--cores", "1", "--quiet", "all"]
    _snakemake([*quietly, "--unlock"])
    if finished := recovery.finished_unnoticed(plan):
        rules = sorted({f"simulate_{study}" for study in finished.values()})
        _snakemake([*quietly, "--touch", "--allowed-rules", *rules, "--", *finished])


def _snakemake(arguments: list[str]) -> int:
    command = [sys.executable, "-m", "snakemake", *arguments]
    with subprocess.Popen(command, env=os.environ | {"SELFRESET_CLOSES": "1"}) as process:
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        try:
            return process.wait()
        except KeyboardInterrupt:
            process.wait()  # Ctrl-C has reached Snakemake too, which stops its jobs
            raise
