"""Tells whether the state in which a run ended has been edited since."""

import zlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import xarray as xr

_ATTRIBUTE = "state_checksum"
_BESIDE_POSITIONS = """velocity next_tick motion_memory last_departure return_arrival
return_destination"""


def with_checksum(result: "xr.Dataset") -> "xr.Dataset":
    checksum = _checksum(result)
    return result.assign_attrs({_ATTRIBUTE: checksum}) if checksum else result


def was_edited(result: "xr.Dataset") -> bool:
    return _ATTRIBUTE in result.attrs and result.attrs[_ATTRIBUTE] != _checksum(result)


def _checksum(result: "xr.Dataset") -> str:
    if "position" in result:
        state = [result["position"].variable]
    elif "snapshot" in result:
        state = [result["snapshot"].variable.isel(time=-1)]
    else:
        return ""
    state += [result[name].variable for name in _BESIDE_POSITIONS.split() if name in result]
    import numpy as np  # here, since planning a run needs no NumPy

    checksum = 0
    for array in state:
        values = array.transpose("replica", "particle", ..., missing_dims="ignore").values
        # In stretches, since a copy of a large cloud's velocities would raise the peak of memory.
        for stretch in np.nditer(values, ["external_loop", "buffered", "zerosize_ok"], order="C"):
            checksum = zlib.crc32(np.ascontiguousarray(stretch, "<f8").data, checksum)
    return f"{checksum:08x}"
