"""``selfreset reproduce`` and ``selfreset resume``: Snakemake, on the packaged workflow."""

import contextlib
import hashlib
import io
import json
import os
import re
import signal
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

import yaml
from snakemake.cli import parse_args, parse_config

from selfreset.cli.parser import flag_suggestion
from selfreset.config.command_line import joined_repeats, typed_overrides
from selfreset.config.model import Config, load_config
from selfreset.config.reading import read_yaml
from selfreset.errors import InputError
from selfreset.pipeline import runs
from selfreset.pipeline.execution import refuse_unsupported
from selfreset.pipeline.layout import HOME, PRESETS, config_files
from selfreset.pipeline.plan import Plan
from selfreset.storage.atomic import write_text

# With any of these Snakemake makes nothing, so `resume` must change nothing either.
_ONLY_LOOKS = (
    "dryrun", "dag", "rulegraph", "filegraph", "summary", "detailed_summary", "list_rules",
    "list_target_rules", "lint", "unlock", "report", "delete_all_output",
)  # fmt: skip
_FILES_PER_COMMAND = 2000


def reproduce(arguments: list[str], preset: str | None, resume: bool) -> int:
    arguments = joined_repeats(arguments)
    options = _parse(arguments)
    refuse_unsupported(options.immediate_submit, on_cluster=False)  # before `resume` tidies up
    if options.snakefile:
        raise InputError(
            "--snakefile: this runs selfreset's own workflow; use snakemake for others"
        )
    overlays = [PRESETS / f"{preset}.yaml"] if preset else []
    overlays += map(_config_file, options.configfile or ())
    folder = Path(options.directory or ".").absolute()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        overrides = typed_overrides(parse_config(options.config), options.config)
    except ValueError as error:
        raise InputError(f"--config: {error}") from None
    with contextlib.chdir(folder):
        config = load_config([*config_files(), *overlays], overrides)
    Plan(config).check_targets(options.targets)

    workflow = ["--snakefile", str(HOME / "Snakefile"), "--directory", str(folder)]
    overlays = [_readable_by_snakemake(file, folder) for file in overlays]
    workflow += ["--configfile", *map(str, overlays)] if overlays else []
    if resume and not any(getattr(options, name) for name in _ONLY_LOOKS):
        with contextlib.chdir(folder):
            changes = ["--config", *options.config] if options.config else []
            _recover(Path(config.outdir), [*workflow, *changes])
    workflow += [] if options.cores or options.jobs else ["--cores", "all"]
    workflow += ["--rerun-incomplete"] if resume else []
    arguments = joined_repeats(arguments, leaving_out="--configfile")
    end = arguments.index("--") if "--" in arguments else len(arguments)
    bar = sys.stderr.isatty() and not (options.verbose or options.printshellcmds)
    return _snakemake([*arguments[:end], *workflow, *arguments[end:]], bar)


def _config_file(word: Path) -> Path:
    if not Path(word).exists() and Path(word).suffix not in (".yaml", ".yml", ".json"):
        raise InputError(f"--configfile: there is no file {word}; a target goes before this flag")
    return Path(word).absolute()


def _readable_by_snakemake(file: Path, folder: Path) -> Path:
    """It fails on some files that we read, such as an empty one or UTF-16. Those get a copy."""
    with contextlib.suppress(ValueError, yaml.YAMLError):
        if isinstance(yaml.safe_load(file.read_text("utf-8")), dict):
            return file
    text = json.dumps(read_yaml(file, Config.model_fields), ensure_ascii=False)
    copy = folder / ".snakemake/configs" / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    write_text(text, copy)
    return copy


def _parse(arguments: list[str]) -> Namespace:
    # Snakemake's parser would print pages of usage before its one useful line.
    with contextlib.redirect_stderr(complaint := io.StringIO()):
        try:
            return parse_args(arguments)[1]
        except SystemExit as stop:
            if not stop.code:
                raise
    problem = complaint.getvalue().strip().rpartition("error: ")[2]
    known = [
        *re.findall(r"--[\w-]+", complaint.getvalue().rpartition("error: ")[0]),
        "--quick",
        "--large",
    ]
    raise InputError(problem + flag_suggestion(problem, known))


def _recover(outdir: Path, workflow: list[str]) -> None:
    from selfreset.pipeline import recovery  # here, since it loads xarray

    recovery.refuse_if_running()
    runs.supersede_all()
    for path, aside in recovery.set_damaged_aside(outdir).items():
        print(f"{path} is damaged, and is made anew. The old file is now {aside.name}.")
    # A file that exists is complete, and its fingerprint says whether it is current. So Snakemake
    # can forget which jobs it saw start and not end.
    files = [str(path) for path in (outdir / "data").rglob("*.nc")]
    tasks = [["--unlock"]]
    for first in range(0, len(files), _FILES_PER_COMMAND):
        tasks.append(["--cleanup-metadata", *files[first : first + _FILES_PER_COMMAND]])
    for task in tasks:
        command = [sys.executable, "-m", "snakemake", *workflow, *task]
        subprocess.run(command, capture_output=True)  # it complains of files that it never knew


def _snakemake(arguments: list[str], bar: bool) -> int:
    command = [sys.executable, "-m", "snakemake", *arguments]
    variables = {"SELFRESET_BAR": "1" if bar else "", runs.PARENT: str(os.getpid())}
    with subprocess.Popen(command, env=os.environ | variables) as process:
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        try:
            return process.wait()
        except KeyboardInterrupt:
            process.wait()  # Ctrl-C has reached Snakemake too, which stops its jobs
            raise
