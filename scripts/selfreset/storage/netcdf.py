"""NetCDF files."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.errors import InputError
from selfreset.storage.atomic import whole_file
from selfreset.version import FORMAT_VERSION, __version__


class DamagedFileError(InputError):
    pass


def write_dataset(dataset: xr.Dataset, path: str | Path) -> None:
    stamp = {"format_version": FORMAT_VERSION, "selfreset_version": __version__}
    stamped = dataset.drop_encoding().assign_attrs(stamp | dataset.attrs)
    with whole_file(path) as scratch:
        stamped.to_netcdf(scratch, engine="netcdf4")


def read_dataset(path: str | Path) -> xr.Dataset:
    try:
        dataset = xr.load_dataset(path, engine="netcdf4", decode_timedelta=False)
    except (FileNotFoundError, PermissionError) as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except (OSError, RuntimeError) as error:
        raise DamagedFileError(
            f"{path} is damaged or not NetCDF; 'selfreset resume' makes a run's damaged files anew"
        ) from error
    if dataset.attrs.get("format_version", FORMAT_VERSION) > FORMAT_VERSION:
        raise InputError(f"{path} was written by a newer selfreset; upgrade to read it")
    return dataset.drop_encoding()


def read_datasets(paths: dict[str, str]) -> dict[str, xr.Dataset]:
    return {name: read_dataset(path) for name, path in paths.items()}


def write_frame(table: pd.DataFrame, path: str | Path) -> None:
    columns = {name: ("row", np.array(table[name].tolist())) for name in table}
    write_dataset(xr.Dataset(columns, attrs=table.attrs), path)


def read_frame(path: str | Path) -> pd.DataFrame:
    dataset = read_dataset(path)
    table = dataset.to_dataframe().reset_index(drop=True)
    table.attrs = dict(dataset.attrs)
    return table
