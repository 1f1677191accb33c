"""Saves a running simulation to a file, from which it goes on to bit-identical data.

The file is a ZIP archive without compression, which gives each member a checksum. It holds a
header in JSON, the raw bytes of each array, and the state of each random generator in JSON.
"""

import glob
import hashlib
import io
import json
import shutil
import signal
import threading
import time
import zipfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import Any, Self

import numpy as np

from selfreset.parameters.base import Parameters
from selfreset.runtime.run_state import CHECKPOINT, RunState
from selfreset.sources.users import observer
from selfreset.storage.atomic import PARTIAL_SUFFIX, atomic_write, set_aside

STATE_SUFFIX = ".state"
_CHUNK = 2**22  # arrays are copied in chunks, so that saving and loading need no more memory
_DAMAGE = (zipfile.BadZipFile, EOFError, KeyError, ValueError, RuntimeError, OSError)


class Checkpoint:
    """Inside ``with Checkpoint(...)``, a simulation starts from the file, and saves to it.

    It saves every so many ``minutes``, and on Ctrl-C or SIGTERM, which then raise
    KeyboardInterrupt. If the block ends well, the file is removed. ``identity`` stands for all
    that decides the data besides the parameters, such as our code. ``say`` gets the messages.
    """

    def __init__(
        self, path: Path, identity: str, minutes: float, say: Callable[[str], None]
    ) -> None:
        self.path, self._identity, self._seconds, self._say = path, identity, 60 * minutes, say
        self._archive: zipfile.ZipFile | None = None
        self._header: dict[str, Any] = {}
        self._stamp: dict[str, Any] = {}
        self._state = RunState()
        self._calls = count()  # a user's model may be made of several simulations
        self._saved_at = time.monotonic()
        self._has_work = self._interrupted = False
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        for draft in self.path.parent.glob(f".{glob.escape(self.path.name)}.*{PARTIAL_SUFFIX}"):
            draft.unlink(missing_ok=True)  # left by a process that was killed while it saved
        if self.path.exists():
            self._open()
        self._cleanup.callback(CHECKPOINT.reset, CHECKPOINT.set(self))
        if threading.current_thread() is threading.main_thread():
            for number in signal.SIGINT, signal.SIGTERM:
                if (before := signal.getsignal(number)) not in (signal.SIG_IGN, None):
                    signal.signal(number, self._on_signal)
                    self._cleanup.callback(signal.signal, number, before)
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        self._cleanup.close()
        self._state = RunState()  # frees the arrays
        if error is None:
            self.path.unlink(missing_ok=True)

    @property
    def seed(self) -> int | None:
        """Of the saved run, if there is one."""
        return self._header.get("seed")

    def _open(self) -> None:
        # Outside the `try`: a file that we may not read is not damaged.
        file = self._cleanup.enter_context(self.path.open("rb"))
        try:
            archive = zipfile.ZipFile(file)
            header = json.loads(archive.read("header"))
            if archive.testzip() or set(header["members"]) != set(archive.namelist()) - {"header"}:
                raise zipfile.BadZipFile
        except _DAMAGE:
            self._say(f"{self.path} is damaged, and is now {set_aside(self.path).name}.")
        else:
            self._archive, self._header = archive, header

    def load(self, state: RunState, parameters: Parameters) -> None:
        """Fill in the results so far, if the file belongs to this run."""
        sizes = [array.nbytes for array in state.results]
        code = [self._identity, *(function.digest for function in parameters.functions)]
        run = json.dumps([code, next(self._calls), parameters.stored(), sizes], sort_keys=True)
        self._state = state
        self._stamp = {"run": hashlib.sha256(run.encode()).hexdigest(), "seed": parameters.seed}
        self._saved_at = time.monotonic()
        if self._archive is None:
            return
        files = self._header.get("files", {})
        if self._header["run"] != self._stamp["run"] or not observer.accepts(files):
            self._say(f"{self.path} is from other parameters or code, so this run starts afresh.")
            return
        observer.take_over(files)
        self._read("results", state.results)
        logs = (self._archive.read(f"logs/{index}") for index in range(self._header["logs"]))
        state.logs += [np.load(io.BytesIO(log)) for log in logs]
        state.finished.update(self._header["finished"])
        state.bursts.update(dict(self._header["bursts"]))
        self._say(f"Going on from {self._header['share']:.0%}, as saved in {self.path}.")

    def restore(self, piece: int, variables: Sequence[Any]) -> None:
        self._read(f"pieces/{piece}", variables)

    def _read(self, folder: str, variables: Sequence[Any]) -> None:
        assert self._archive
        for index, variable in enumerate(variables):
            with self._archive.open(f"{folder}/{index}") as member:
                if isinstance(variable, np.random.Generator):
                    variable.bit_generator.state = json.load(member)
                else:
                    for chunk in _chunks(variable):
                        chunk[:] = np.frombuffer(member.read(chunk.size), np.uint8)

    def is_due(self) -> bool:
        """The run asks this after every burst."""
        self._has_work = True
        return self._interrupted or time.monotonic() - self._saved_at >= self._seconds

    def _on_signal(self, number: int, _: object) -> None:
        """Leave it to the next pause between bursts, unless there is nothing to save yet."""
        # A scheduler may send SIGTERM more than once; a second Ctrl-C means "now".
        if not self._has_work or (self._interrupted and number == signal.SIGINT):
            raise KeyboardInterrupt
        self._interrupted = True

    def save(self) -> None:
        """All threads must be between bursts."""
        stopping = self._interrupted
        try:
            with atomic_write(self.path) as draft, zipfile.ZipFile(draft, "w") as archive:
                self._write_all(archive)
        except OSError as error:  # a full disk should not end a run that may still finish
            self._say(f"Could not save to {self.path}: {error.strerror}.")
        else:
            if stopping:
                self._say(f"Saved at {self._state.share:.0%} in {self.path}.")
        self._saved_at = time.monotonic()
        if stopping:
            raise KeyboardInterrupt

    def _write_all(self, archive: zipfile.ZipFile) -> None:
        state = self._state
        _write(archive, "results", state.results)
        for index, log in enumerate(state.logs):
            with archive.open(f"logs/{index}", "w", force_zip64=True) as member:
                np.save(member, log)
        for piece in state.bursts:
            if piece in state.tracked:
                _write(archive, f"pieces/{piece}", state.tracked[piece])
            elif self._archive:  # it was under way when more threads ran, and still waits for one
                _copy(self._archive, archive, f"pieces/{piece}/")
        header = self._stamp | {
            "files": observer.files(),
            "share": state.share,
            "finished": sorted(state.finished),
            "bursts": list(state.bursts.items()),
            "logs": len(state.logs),
            "members": archive.namelist(),
        }
        archive.writestr("header", json.dumps(header))


def _write(archive: zipfile.ZipFile, folder: str, variables: Sequence[Any]) -> None:
    for index, variable in enumerate(variables):
        with archive.open(f"{folder}/{index}", "w", force_zip64=True) as member:
            if isinstance(variable, np.random.Generator):
                member.write(json.dumps(variable.bit_generator.state, default=_listed).encode())
            else:
                for chunk in _chunks(variable):
                    member.write(chunk.data)


def _copy(source: zipfile.ZipFile, target: zipfile.ZipFile, folder: str) -> None:
    for name in source.namelist():
        if name.startswith(folder):
            with source.open(name) as old, target.open(name, "w", force_zip64=True) as new:
                shutil.copyfileobj(old, new)


def _chunks(variable: Any) -> list[np.ndarray]:
    """Views of its memory."""
    array = np.asarray(variable)
    if not array.flags.c_contiguous:
        raise TypeError("a checkpoint takes contiguous arrays only")
    raw = array.reshape(-1).view(np.uint8)
    return [raw[start : start + _CHUNK] for start in range(0, raw.size, _CHUNK)]


def _listed(array: np.ndarray) -> Any:
    return array.tolist()
