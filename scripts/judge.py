"""Gives each claim of one figure its verdict."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from selfreset.claims.table import claims_table, verdict_lines, write_claims
from selfreset.claims.tally import tally_lines
from selfreset.named_code import code_named
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import read_datasets, write_frame


def main(
    figure: str,
    in_paper: bool,
    judges: list[tuple[str, list[str]]],
    analyses: list[str],
    output: list[str],
    fingerprint: Stamp,
) -> None:
    results, (frame, text, *table) = read_datasets(analyses), output
    verdicts = [code_named(judge)(*map(results.get, names)) for judge, names in judges]
    claims = claims_table((claim for group in verdicts for claim in group), figure, in_paper)
    write_claims(claims, *table)
    write_text("\n".join([*verdict_lines(claims), *tally_lines(claims)]), text)
    write_frame(claims, frame, fingerprint=fingerprint())


run_job(main, "analyses")
