"""The peers simulate our models. Nothing here is timed."""

from functools import partial

import numpy as np
import pytest

from selfreset.bench import peer
from selfreset.bench.fresh_process import in_fresh_process
from selfreset.bench.smoldyn_model import Case, run_smoldyn
from selfreset.bench.stepped_searches import Search

LIMIT = 4


@pytest.mark.parametrize(
    ("kernel", "length"), [("algebraic", None), ("cutoff", None), ("cutoff", 2)]
)
def test_smoldyn_agrees_at_a_fine_step(kernel, length):
    if not peer.installed("smoldyn"):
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
    monkeypatch.setattr(peer, "installed", peer.installed.__wrapped__)
    assert not list(peer.pair_rows())
    assert "Smoldyn (absent)" in peer.peer_note()


@pytest.mark.parametrize("name", ["a numba script with bridges", "kramers"])
def test_a_stepped_search_nears_the_exact_time(name):
    chosen = peer._PEERS[name]
    if not peer.installed(chosen.package):
        pytest.skip(f"{name} is not installed")
    mean, error, _ = chosen.run(Search(1, 2.5, 0.0), 0.002, 10_000)
    exact, wrong = (peer.exact_time(rate=2.5, target=target) for target in (1, 1.1))
    assert abs(mean - exact) < LIMIT * error < abs(mean - wrong)
