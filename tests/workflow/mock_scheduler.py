"""Plays the commands of PBS Pro or Grid Engine, and kills the first job.

Usage: mock_scheduler.py FOLDER DIALECT COMMAND ARGUMENT...
A job runs to its end while it is submitted. It is then reported as running once, and then as ended.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

folder, dialect, command, *arguments = sys.argv[1:]
jobs = Path(folder)
ID_VARIABLES = {"pbs": "PBS_JOBID", "sge": "JOB_ID"}


def submit():
    number = 101 + len(list(jobs.glob("*.code")))
    name = f"{number}.head" if dialect == "pbs" else str(number)
    with (jobs / "requests.txt").open("a") as requests:
        print(*arguments[:-1], file=requests)
    job = subprocess.Popen(
        [arguments[-1]],
        cwd=jobs,
        env=os.environ | {ID_VARIABLES[dialect]: name},
        stdout=sys.stderr,
        start_new_session=True,
    )
    if number == 101:
        os.killpg(job.pid, signal.SIGKILL)
    (jobs / f"{number}.code").write_text(str(job.wait() % 256))
    print(name)


def report(name):
    number = name.split(".")[0]
    code, seen = int((jobs / f"{number}.code").read_text()), jobs / f"{number}.seen"
    if command == "qstat" and ("-j" in arguments) != (dialect == "sge"):
        sys.exit("qstat: invalid option")
    running = not seen.exists()
    seen.touch()
    if command == "qacct":
        sys.exit(f"error: job id {name} not found")  # this cluster keeps no accounts
    elif dialect == "sge":
        if not running:
            sys.exit(f"Following jobs do not exist: \n{name}")
        print(f"job_number:                 {name}")
    elif running:
        print(f"Job Id: {name}\n    job_state = R")
    elif "-x" in arguments:
        print(f"Job Id: {name}\n    job_state = F\n    Exit_status = {code}")
    else:
        sys.exit(f"qstat: {name} Job has finished, use -x or -H to obtain historical information")


submit() if command == "qsub" else report(arguments[-1])
