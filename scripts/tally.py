"""Joins the verdicts of all figures, and counts them."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from selfreset.claims.table import joined, write_claims
from selfreset.claims.tally import tally_lines
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import read_frame, write_frame


def main(verdicts: list[str], output: list[str], fingerprint: Stamp) -> None:
    claims, (frame, text, *table) = joined(map(read_frame, verdicts)), output
    write_claims(claims, *table)
    write_text("\n".join(tally_lines(claims)), text)
    write_frame(claims, frame, fingerprint=fingerprint())


run_job(main, "verdicts")
