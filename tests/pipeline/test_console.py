import io
import logging

import pytest

from selfreset.pipeline.console import Console
from selfreset.pipeline.progress import Progress


def shown(messages, bar):
    stream = io.StringIO()
    console = Console(Progress(lambda: {7: 100, 8: 100}, slots=1), stream, bar)
    for fields in messages:
        record = logging.makeLogRecord({"levelno": logging.INFO, "msg": None} | fields)
        if console.filter(record):
            print(record.msg, file=stream)
    console.close()
    return stream.getvalue()


START = {
    "event": "job_info",
    "jobid": 7,
    "rule_name": "simulate_tails",
    "local": True,
    "wildcards": {"study": "tails", "point": "alpha=1"},
}


def test_a_job_takes_two_lines_or_none_beside_a_bar():
    messages = [
        {"msg": "Select jobs to execute..."},
        START,
        {"event": "job_finished", "job_id": 7},
        {"event": "progress", "done": 1, "total": 2},
    ]
    started, finished = shown(messages, bar=False).splitlines()
    assert started == "localrule simulate_tails: alpha=1"
    assert finished.startswith("1 of 2 jobs, ") and finished.endswith(" left")
    assert "\n" not in shown(messages, bar=True)


@pytest.mark.parametrize("bar", [False, True])
def test_a_failure_shows_its_cause_and_its_log_once(tmp_path, bar):
    (log := tmp_path / "run.log").write_text("Traceback\nerror: the disk is full\n")
    failure = START | {"event": "job_error", "log": [str(log)], "aux": {}}
    text = shown([START, failure, failure, {"msg": "Mind this.", "levelno": logging.WARNING}], bar)
    assert text.count("Error in rule simulate_tails alpha=1\n    cause: the disk is full\n") == 1
    assert f"log: {log}\n" in text and "Mind this." in text and "Traceback" not in text
