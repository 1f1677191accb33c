"""Brings coordinates from the reference system that a file names into degrees."""

import ast
import warnings

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from selfreset.errors import InputError


def to_degrees(points: np.ndarray, crs: str | None) -> np.ndarray:
    """Rows of (x, y) as rows of (longitude, latitude); no ``crs`` means that they already are."""
    if crs:
        points = np.column_stack(_transformer(crs).transform(*points.T))
    if not (np.abs(points) <= (180, 90)).all():
        cause = f"do not fit its CRS, {crs}" if crs else "are not degrees, and it names no CRS"
        raise InputError(f"its coordinates {cause}; x is the longitude and y the latitude")
    return points


def _transformer(crs: str) -> Transformer:
    try:
        with warnings.catch_warnings():
            # Old OSMnx wrote a Python dict, or the deprecated "+init=".
            warnings.simplefilter("ignore")
            source = CRS(ast.literal_eval(crs) if crs.startswith("{'") else crs)
            return Transformer.from_crs(source, "EPSG:4326", always_xy=True)
    except (ProjError, ValueError, SyntaxError):
        raise InputError(f"has a CRS that is not known: {crs[:80]}") from None
