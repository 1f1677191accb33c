"""Rewrites the files that follow from the code: schema, reference, readings, conda environment."""

from selfreset.pipeline.job import run_job  # isort: skip

from selfreset.manual.generated import files_from_code
from selfreset.pipeline.layout import HOME
from selfreset.storage.atomic import write_text


def main() -> None:
    for path, text in files_from_code(HOME).items():
        write_text(text, path)


run_job(main)
