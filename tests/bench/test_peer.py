"""Smoldyn, an independent simulator, against the tuned engine. Nothing here is timed."""

from functools import partial

import numpy as np
import pytest

from selfreset.bench import peer
from selfreset.bench.fresh_process import in_fresh_process
from selfreset.bench.smoldyn_model import Case, run_smoldyn

LIMIT = 4


@pytest.mark.parametrize(
    ("kernel", "length"), [("algebraic", None), ("cutoff", None), ("cutoff", 2)]
)
def test_smoldyn_agrees_at_a_fine_step(kernel, length):
    if not peer.installed_smoldyn():
        pytest.skip("Smoldyn is not installed")
    case = Case(20, 12, kernel, every=0.25, first=1, last=4, replicas=400, length=length)
    theirs, _ = in_fresh_process(partial(run_smoldyn, case, 250, 1))

    def score(rho):
        ours = peer.our_variances(case._replace(rho=rho), 20_000)
        error = np.sqrt(theirs.var() / len(theirs) + ours.var() / len(ours))
        return abs(theirs.mean() - ours.mean()) / error

    assert score(case.rho) < LIMIT < score(case.rho / 2)


def test_a_smoldyn_that_does_not_load_is_left_out(tmp_path, monkeypatch):
    (tmp_path / "smoldyn.py").write_text("raise ImportError('built for another Python')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(peer, "installed_smoldyn", peer.installed_smoldyn.__wrapped__)
    assert not list(peer.peer_rows())
    assert "does not load" in peer.peer_note()
