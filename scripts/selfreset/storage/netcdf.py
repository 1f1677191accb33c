"""NetCDF files."""

import fcntl
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.errors import InputError
from selfreset.storage.atomic import atomic_write
from selfreset.version import FORMAT_VERSION, __version__

Selection = Callable[[xr.Dataset], xr.Dataset]

_REFUSALS = (OSError, RuntimeError, ValueError, AttributeError)


class DamagedFileError(InputError):
    pass


def write_dataset(dataset: xr.Dataset, path: str | Path, **attributes: str) -> None:
    stamp = {"format_version": FORMAT_VERSION, "selfreset_version": __version__}
    stamped = dataset.drop_encoding().assign_attrs(stamp | dataset.attrs | attributes)
    with atomic_write(path) as scratch:
        try:
            stamped.to_netcdf(scratch, engine="netcdf4")
        except OSError:
            # HDF5 gives up where it cannot lock. Any other fault recurs here, with its true cause.
            scratch.write_bytes(stamped.to_netcdf(engine="netcdf4"))


def read_dataset(path: str | Path, select: Selection = lambda whole: whole) -> xr.Dataset:
    """Raises `DamagedFileError` only if the file could be read, and its bytes make no sense.

    Only what ``select`` picks from the file is loaded.
    """
    try:
        dataset = _load(path, select)
    except _REFUSALS:
        dataset = _load_past_hdf5(Path(path), select)
    if dataset.attrs.get("format_version", FORMAT_VERSION) > FORMAT_VERSION:
        raise InputError(f"{path} was written by a newer selfreset; upgrade to read it")
    return dataset.drop_encoding()


def _load(source: str | Path | memoryview, select: Selection) -> xr.Dataset:
    with xr.open_dataset(source, engine="netcdf4", decode_timedelta=False) as whole:
        return select(whole).load()


def _load_past_hdf5(path: Path, select: Selection) -> xr.Dataset:
    """HDF5 reports a lock, a failing disk and damage alike, so Python reads the bytes for it."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    try:
        return _load(memoryview(content), select)
    except _REFUSALS as error:
        if _is_being_written(path):
            raise InputError(f"{path} is being written by another program; close it") from error
        raise DamagedFileError(
            f"{path} is damaged or not NetCDF; 'selfreset resume' makes a run's damaged files anew"
        ) from error


def _is_being_written(path: Path) -> bool:
    with path.open("rb") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError)
    return False


def read_datasets(paths: Iterable[str | Path]) -> dict[str, xr.Dataset]:
    """By the names of their files."""
    return {Path(path).stem: read_dataset(path) for path in paths}


def write_frame(table: pd.DataFrame, path: str | Path, **attributes: str) -> None:
    def labels(name: str) -> dict[str, str]:
        units = "those of the row's quantity" if name in ("measured", "error", "exact") else "1"
        return {"long_name": name.replace("_", " "), "units": units}

    columns = {name: ("row", np.array(table[name].tolist()), labels(name)) for name in table}
    write_dataset(xr.Dataset(columns, attrs=table.attrs), path, **attributes)


def read_frame(path: str | Path) -> pd.DataFrame:
    dataset = read_dataset(path)
    table = dataset.to_dataframe().reset_index(drop=True)
    table.attrs = dict(dataset.attrs)
    return table
