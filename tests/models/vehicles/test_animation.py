"""A fleet's rides as a GIF."""

import numpy as np
import pytest
from PIL import Image

import selfreset as sr
from selfreset.models.vehicles.views import save_animation


def test_the_animation_shows_every_ride(town, tmp_path):
    fleet = sr.ride(streets=town, rides=3, trajectories=True, seed=1)
    save_animation(fleet, town.to_dataset(), tmp_path / "fleet.gif")
    with Image.open(tmp_path / "fleet.gif") as gif:
        first = np.array(gif.convert("RGB"))
        gif.seek(3)
        assert gif.n_frames == 4 and (np.array(gif.convert("RGB")) != first)[100:].any()
    with pytest.raises(sr.InputError, match="trajectories=True"):
        save_animation(fleet.drop_vars("trajectory"), town.to_dataset(), tmp_path / "none.gif")
