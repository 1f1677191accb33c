"""What a run shows on the console: two lines for each job, or one bar. The log file keeps all."""

import logging
import threading
from pathlib import Path
from typing import Any, TextIO

from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

from selfreset.pipeline.progress import Progress, spoken

# Snakemake's events that say nothing new, and the starts of such messages that have no event.
_ROUTINE_EVENTS = (LogEvent.JOB_STARTED, LogEvent.GROUP_INFO)
_ROUTINE_WORDS = ("Select jobs to execute", "RuleException:\nCalledProcessError")
_BAR_FORMAT = "{percentage:3.0f}%|{bar}| {desc}"


class Console(logging.Filter):
    """Reads Snakemake's messages on their way to ``stream``, and writes shorter ones instead.

    With ``bar``, a progress bar takes the place of all but warnings and errors.
    """

    def __init__(self, progress: Progress, stream: TextIO, bar: bool) -> None:
        super().__init__()
        self._progress, self._stream = progress, stream
        self._jobs: dict[int, str] = {}
        self._failed: set[int] = set()
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._bar = tqdm(total=1, file=stream, bar_format=_BAR_FORMAT, leave=False) if bar else None
        if bar:
            threading.Thread(target=self._tick, daemon=True).start()

    def filter(self, record: logging.LogRecord) -> bool:
        with self._lock:
            return self._passes(vars(record))

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            if self._bar is not None:
                self._bar.close()

    def _passes(self, message: dict[str, Any]) -> bool:
        event = message.get("event")
        if event == LogEvent.JOB_INFO:
            self._started(message)
        elif event == LogEvent.JOB_FINISHED:
            self._progress.finish(message["job_id"])
        elif event == LogEvent.PROGRESS:
            share, left = self._refresh()
            done = f"{message['done']} of {message['total']} jobs"
            self._narrate(f"{done}, {share:.0%} of the work done, {left}")
        elif event == LogEvent.JOB_ERROR:
            self._explain_failure(message)
        elif event not in _ROUTINE_EVENTS and not str(message["msg"]).startswith(_ROUTINE_WORDS):
            if self._bar is None or self._closed.is_set():
                return True
            if message["levelno"] >= logging.WARNING:
                self._bar.clear()
                return True
        return False

    def _started(self, job: dict[str, Any]) -> None:
        self._progress.start(job["jobid"])
        self._failed.discard(job["jobid"])
        values = [value for value in job["wildcards"].values() if value not in job["rule_name"]]
        self._jobs[job["jobid"]] = " ".join([job["rule_name"], *values])
        kind = "localrule" if job["local"] else "rule"
        self._narrate(f"{kind} {job['rule_name']}: {' '.join(values)}")

    def _explain_failure(self, job: dict[str, Any]) -> None:
        if job["jobid"] in self._failed:
            return  # Snakemake reports each failure again at the end
        self._failed.add(job["jobid"])
        lines = [f"Error in rule {self._jobs.get(job['jobid'], job['rule_name'])}"]
        lines += [f"    {job['rule_msg']}"] if job.get("rule_msg") else []  # from the cluster
        lines += [f"    cause: {cause}" for cause in map(_cause, job["log"][:1]) if cause]
        lines += [f"    log: {path}" for path in job["log"]]
        lines += [f"    {name}: {value}" for name, value in job["aux"].items()]
        self._write("\n".join(lines))

    def _refresh(self) -> tuple[float, str]:
        share, seconds = self._progress.state()
        left = f"about {spoken(seconds)} left" if share < 1 else "nothing left"
        if self._bar is not None:
            self._bar.n = share
            self._bar.set_description_str(left)
        return share, left

    def _narrate(self, line: str) -> None:
        if self._bar is None:
            self._write(line.rstrip())

    def _write(self, text: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        print(text, file=self._stream, flush=True)

    def _tick(self) -> None:
        while not self._closed.is_set():
            with self._lock:
                self._refresh()
            self._closed.wait(1)


def _cause(log: str) -> str:
    """The error that a job wrote into its log, or else the log's last line."""
    try:
        lines = Path(log).read_text("utf-8", errors="replace").splitlines()
    except OSError:
        return ""
    errors = [line for line in lines if line.startswith("error: ")]
    return errors[-1].removeprefix("error: ") if errors else "".join(lines[-1:])
