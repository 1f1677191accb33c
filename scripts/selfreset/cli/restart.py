"""``selfreset restart``: would restarting help, for the times in a file?"""

import re
import sys
import warnings
from pathlib import Path
from typing import Any

from selfreset.errors import InputError
from selfreset.restarting.advice import restart
from selfreset.storage.netcdf import write_dataset


def advise(file: str, page: str | None, output: str | None, **keywords: Any) -> None:
    for flag, path, suffix in (("--page", page, ".html"), ("--output", output, ".nc")):
        if path and Path(path).suffix.lower() != suffix:
            raise InputError(f"{flag}: the name must end in {suffix}")
        if path and Path(path).resolve() == Path(file).resolve():
            raise InputError(f"{flag}: would overwrite the times")
    try:
        with warnings.catch_warnings(action="ignore"):  # the notes say the same
            advice = restart(file, **keywords)
    except InputError as error:
        message = re.sub(rf"^({'|'.join(keywords)}): ", r"--\1: ", str(error))
        raise InputError(re.sub(r"column=$", "--column", message)) from None
    print(advice.attrs["answer"], flush=True)
    # Every wide scan has ends without a value, which only matters if the answer is open.
    for note in advice.attrs["notes"].splitlines():
        if advice.attrs["helps"] == "undecided" or not note.startswith("No value"):
            print(f"Note: {note}", file=sys.stderr)
    if output:
        write_dataset(advice, output)
        print(f"Wrote {output}")
    if page:
        from selfreset.restarting.page import write_page  # here, since matplotlib is slow to load

        write_page(advice, Path(file).name, page)
        print(f"Wrote {page}")
