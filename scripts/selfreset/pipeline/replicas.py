"""Makes a job's result from the replicas that earlier jobs left, and simulates only the others.

A search's runs count as replicas here. The *series* of a file is a hash of all that decides its
data, but for which replicas it holds and for the user's files. Only files of the job's own series
are used, and only if the user's files that made them are unchanged.
"""

import json
import re
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

import xarray as xr

from selfreset.parameters.base import Parameters
from selfreset.pipeline import parts
from selfreset.pipeline.fingerprint import files_in
from selfreset.pipeline.job import Stamp, log
from selfreset.runtime.checkpoint import STATE_SUFFIX, Checkpoint
from selfreset.sources.users import observer
from selfreset.storage.atomic import set_aside
from selfreset.storage.netcdf import DamagedFileError, read_dataset, write_dataset


def write_result(
    simulate: Callable[[range], xr.Dataset],
    parameters: Parameters,
    output: Path,
    checkpoint_minutes: float,
    *,
    series: str,
    made_from: str,
    fingerprint: Stamp,
) -> xr.Dataset:
    """``simulate`` takes the numbers of the replicas that are missing."""
    wanted, folder = parameters.repeats, parts.folder_of(output)
    files = [path for path in sorted(folder.glob("*.nc")) if _may_matter(path, wanted, output)]
    held = {path: found for path in files if (found := _held(path, series, parameters.repeat))}
    results = []
    with ExitStack() as checkpoints:  # they last until the result is written
        for repeats, source in sources(wanted, held):
            what = f"{parameters.repeat}s {parts.numbers(repeats)}" if parameters.repeat else "all"
            if source:
                log(f"taking {what} from {source}")
                results.append(_read(source, parameters.repeat, repeats))
                observer.take_over(files_in(results[-1].attrs["fingerprint"]))
            else:
                log(f"simulating {what}")
                state = folder / (parts.numbers(repeats) + STATE_SUFFIX)
                checkpoints.enter_context(Checkpoint(state, series, checkpoint_minutes, log))
                results.append(simulate(repeats))
        result = joined(results, parameters) if parameters.repeat and held else results[0]
        write_dataset(result, output, series=series, made_from=made_from, fingerprint=fingerprint())
    if not parts.is_part(output):
        _tidy_up(output, files, held, parameters)
    return result


def sources(wanted: range, held: dict[Path, range]) -> list[tuple[range, Path | None]]:
    """Cut ``wanted`` into ranges, each with the file that holds it, if one does."""
    ranges, start = [], wanted.start
    while start < wanted.stop:
        holding = [path for path in held if start in held[path]]
        source = max(holding, key=lambda path: held[path].stop, default=None)
        later = [each.start for each in held.values() if each.start > start]
        stop = min([wanted.stop, *([held[source].stop] if source else later)])
        ranges.append((range(start, stop), source))
        start = stop
    return ranges


def joined(results: list[xr.Dataset], parameters: Parameters) -> xr.Dataset:
    """What one simulation of all the replicas would return."""
    dim = parameters.repeat
    # One population of fungi, if it is the first, has no dimension for its replica.
    whole = [each if dim in each.dims else each.expand_dims({dim: [0]}) for each in results]
    result = xr.concat(
        whole, dim, data_vars="minimal", coords="minimal", compat="override", join="outer"
    )
    result[dim].attrs = whole[-1][dim].attrs
    stored = parameters.stored()
    result.attrs.pop(f"first_{dim}", None)
    result.attrs |= {key: stored[key] for key in (f"first_{dim}", f"{dim}s") if key in stored}
    return parameters.finish(result.assign_attrs(parameters=json.dumps(stored)))


def _may_matter(path: Path, wanted: range, output: Path) -> bool:
    """A part need not open the hundreds of others that lie beside it."""
    if named := re.fullmatch(r"(\d+)-(\d+)", path.stem):
        overlaps = int(named[1]) < wanted.stop and int(named[2]) >= wanted.start
        return path != output and (overlaps or not parts.is_part(output))
    return path.name.startswith(parts.EARLIER)


def _held(path: Path, series: str, dim: str) -> range | None:
    try:
        attributes = read_dataset(path, lambda whole: xr.Dataset(attrs=whole.attrs)).attrs
    except DamagedFileError:
        if not path.name.startswith(parts.EARLIER):
            raise  # a part has a job of its own, with the time to make it anew
        with suppress(FileNotFoundError):  # another part was quicker
            log(f"{path} is damaged, and is now {set_aside(path).name}")
        return None
    if attributes.get("series") != series or not observer.accepts(
        files_in(attributes["fingerprint"])
    ):
        return None
    first = int(attributes.get(f"first_{dim}", 0))
    return range(first, first + int(attributes[f"{dim}s"])) if dim else range(1)


def _read(path: Path, dim: str, repeats: range) -> xr.Dataset:
    rows = {dim: slice(repeats[0], repeats[-1])}
    return read_dataset(path, lambda whole: whole.sel(rows) if dim in whole.dims else whole)


def _tidy_up(
    output: Path, files: list[Path], held: dict[Path, range], parameters: Parameters
) -> None:
    """Remove what the result has replaced. Replicas beyond its own stay, for a later raise."""
    folder, count = parts.folder_of(output), len(parameters.repeats)
    for path in files:
        is_earlier = path.name.startswith(parts.EARLIER)
        if path not in held or (is_earlier and held[path].stop <= count):
            path.unlink(missing_ok=True)
        elif is_earlier:
            print(f"{output} now holds {count} of the {held[path].stop} {parameters.repeat}s.")
            print(f"All are kept in {path}, and are used if you ask for more again.")
    for state in [*folder.glob(f"*{STATE_SUFFIX}"), *folder.glob(f".*{STATE_SUFFIX}.*")]:
        state.unlink()
    with suppress(OSError):  # unless it is empty
        folder.rmdir()
