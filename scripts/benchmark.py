"""Measures speed and memory."""

from selfreset.pipeline.job import run_job  # isort: skip

from pathlib import Path

from selfreset.bench.run import run_benchmark


def main(folder: str) -> None:
    run_benchmark(Path(folder))
    print(Path(folder, "bench.md").read_text(encoding="utf-8"))


run_job(main)
