"""Measures speed and memory."""

from pathlib import Path

from selfreset.bench.run import run_benchmark
from selfreset.pipeline.job import run_job


def main(folder: str) -> None:
    run_benchmark(Path(folder))
    print(Path(folder, "bench.md").read_text(encoding="utf-8"))


run_job(main)
