"""Puts a figure together from its panels."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from pathlib import Path

from selfreset import registry
from selfreset.plotting.composition import compose_pdf, compose_png


def main(name: str, pictures: list[str], output: list[str], fingerprint: Stamp) -> None:
    figure, (png, pdf) = registry.figures()[name], output

    def by_letter(suffix: str) -> dict[str, Path]:
        files = [file for file in map(Path, pictures) if file.suffix == suffix]
        return {file.stem.removeprefix(name): file for file in files}

    compose_pdf(figure, by_letter(".pdf"), pdf)
    compose_png(figure, by_letter(".png"), png, fingerprint=fingerprint())


run_job(main, "pictures")
