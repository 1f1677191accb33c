"""In a wheel this lies beside the scripts as ``selfreset.py``, and stands for the package.

A job in a conda environment then finds the package without also finding the libraries that were
installed next to it.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

_spec = spec_from_file_location("selfreset", Path(__file__).parents[2] / "__init__.py")
assert _spec and _spec.loader
sys.modules["selfreset"] = module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["selfreset"])
