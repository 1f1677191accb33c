"""What a run may ask of this machine or of a cluster."""

import re
import sys
from collections.abc import Sequence

from selfreset.errors import InputError
from selfreset.surroundings import within_quota


def refuse_unsupported(immediate_submit: bool, on_cluster: bool) -> None:
    if immediate_submit:
        raise InputError(
            "--immediate-submit is not supported: jobs would not wait for their inputs, and the "
            "verdicts and the report would be skipped. Leave it out, and keep Snakemake in tmux."
        )
    if on_cluster and re.search(r"""[\s'"`$&;|<>()\\]""", sys.executable):
        raise InputError(
            f"Snakemake cannot submit jobs from {sys.executable}, since it does not quote that "
            "path. Install it in a folder whose path has no spaces, quotes or brackets."
        )


def usable_cores(cores: int, words: Sequence[str]) -> int:
    """To Snakemake, ``--cores all`` means all the host's, whatever a container's quota is.

    A number that is among the command line's ``words`` stays as it is.
    """
    is_typed = re.search(rf" (--cores|-\w*c|--jobs|-\w*j)[= ]?{cores}\b", " ".join(words))
    if is_typed or (usable := within_quota(cores)) == cores:
        return cores
    print(f"Using {usable} of the {cores} cores, which is the CPU quota here.", file=sys.stderr)
    return usable
