"""Reads the layers of a GIS file through GDAL."""

import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from selfreset.errors import InputError

_DATES_AND_TIMES = ("OFTDate", "OFTTime", "OFTDateTime")


class Layer(NamedTuple):
    name: str
    rows: list[dict[str, Any]]  # without their empty cells
    geometries: np.ndarray
    crs: str | None


def read_layers(files: Mapping[str, bytes], encoding: str | None = None) -> list[Layer]:
    """The layers with geometry of the first of ``files``, which are contents by their suffixes.

    GDAL reads a copy, since it goes by a file's name, and locks a GeoPackage where it lies.
    """
    import pyogrio  # slow to import, and GraphML and GeoJSON need none of it
    from pyogrio.errors import DataLayerError, DataSourceError

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about heights, open rings and the like
        paths = [Path(folder, f"layer{suffix}") for suffix in files]
        for path, content in zip(paths, files.values(), strict=True):
            path.write_bytes(content)
        try:
            layers = []
            for name in [name for name, kind in pyogrio.list_layers(paths[0]) if kind]:
                which = {"layer": name, "encoding": encoding}
                info = pyogrio.read_info(paths[0], **which)
                # No date or time is of use here, and an impossible one would be an error.
                useful = info["fields"][~np.isin(info["ogr_types"], _DATES_AND_TIMES)]
                frame = pyogrio.read_dataframe(
                    paths[0], **which, columns=list(useful), fid_as_index=True, on_invalid="fix"
                )
                if paths[0].suffix == ".gpkg":  # its key is a column like any other to the user
                    frame[info["fid_column"]] = frame.index
                layers.append(_layer(name, frame))
            return layers
        except (DataSourceError, DataLayerError) as error:
            cause = str(error).replace(str(paths[0]), "it").replace(folder, "").split(";")[0]
            raise InputError(f"is truncated or damaged ({cause})") from None


def _layer(name: str, frame: Any) -> Layer:
    table = frame.drop(columns=frame.geometry.name).astype(object)
    cells = table.where(table.notna(), None).to_numpy().tolist()
    rows = [
        {key: value for key, value in zip(table.columns, row, strict=True) if value is not None}
        for row in cells
    ]
    is_defined = frame.crs is not None and not frame.crs.name.startswith("Undefined")
    return Layer(name, rows, frame.geometry.to_numpy(), frame.crs.srs if is_defined else None)
