import pytest

from selfreset.bench import baseline
from selfreset.errors import InputError


def test_a_folder_that_is_no_checkout_is_refused(tmp_path, monkeypatch):
    """Python would find the installed package instead, which would be compared with itself."""
    monkeypatch.setenv(baseline.VARIABLE, str(tmp_path))
    with pytest.raises(InputError, match="not a checkout"):
        next(baseline.baseline_rows())
    monkeypatch.delenv(baseline.VARIABLE)
    assert not list(baseline.baseline_rows())
