"""The three schemes can be told apart, by colour-blind readers too."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from selfreset.plotting.style import PALETTE, SCHEME_COLOURS

# What each kind of vision makes of linear RGB, in the model of Machado, Oliveira and Fernandes.
VISIONS = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])  # white is 1
CLEARLY_DIFFERENT = 30  # in CIELAB, where about 2 is just noticeable


def distance(colours, vision):
    seen = np.clip(np.array([to_rgb(each) for each in colours]) ** 2.2 @ np.transpose(vision), 0, 1)
    x, y, z = np.diff(np.cbrt(seen @ XYZ.T), axis=0)[0]
    return np.linalg.norm([116 * y, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISIONS.values(), ids=VISIONS)
def test_the_schemes_differ_in_colour(vision):
    for pair in combinations(SCHEME_COLOURS.values(), 2):
        assert distance(pair, vision) > CLEARLY_DIFFERENT


def test_orange_and_vermilion_would_not_do():
    assert distance([PALETTE[1], PALETTE[3]], VISIONS["deuteranopia"]) < CLEARLY_DIFFERENT
