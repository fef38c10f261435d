"""The saved progress of one command.

The file has three lines: `bedfast checkpoint 1`, the SHA-256 of the third line, and a JSON object with the
`fingerprint` of the study, the `release` that wrote it, whether the command `finished`, and each of its
`stages` as far as it had come. A command is deterministic, so resuming replays it, and each stage skips the
blocks that are saved. Every later release must read this format.
"""

import hashlib
import json
import logging
import time
from collections import Counter
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import ReliabilityError
from .atomic import remove_drafts, write_atomically
from .packing import NotStorable, pack, unpack

SIGNATURE = b"bedfast checkpoint "
FORMAT = 1
SECONDS_BETWEEN_SAVES = 1.0
MOST_TIME_SPENT_SAVING = 0.02

# These notices are not among a result's warnings, which must be those of an unbroken run.
_log = logging.getLogger("bedfast")


class CheckpointError(ReliabilityError):
    """A checkpoint that is damaged, or belongs to another study."""


class _Saved(NamedTuple):
    fingerprint: str
    release: str
    finished: bool
    stages: dict[str, tuple[int, Any]]


class Checkpoint:
    """Use it in a `with` block, which saves on the way out, whatever ended the run.

    `fingerprint` stands for all that decides the samples and their margins. `effort` stands for the
    settings that only decide when to stop, which may change between a run and its extension. Another
    `release` takes over only the stages that can show that they still give the same margins.
    `former` is the fingerprint that an earlier release gave the same work.
    """

    def __init__(
        self,
        path: Path,
        fingerprint: str,
        effort: str = "",
        release: str = "",
        *,
        resume: bool = False,
        former: str = "",
    ) -> None:
        self._path, self._fingerprint, self._effort, self._release = path, fingerprint, effort, release
        self._stages: dict[str, tuple[int, Any]] = {}
        self._unpacked: dict[str, tuple[int, Any]] = {}
        self._uses: Counter[str] = Counter()
        self._next_save = time.monotonic() + SECONDS_BETWEEN_SAVES
        self._failing = False
        if resume:
            self._resume(former or fingerprint)
        else:
            self._set_aside_unfinished()
        remove_drafts(path)

    def __enter__(self) -> "Checkpoint":
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error is None:
            self._save(finished=True)
        elif self._unpacked:
            self._save(finished=False)
        if error is KeyboardInterrupt and self._stages and not self._failing:
            _log.warning("Interrupted. Progress is in %s: add --resume to go on.", self._path)

    def key(self, stage: str, witness: object, *, extendable: bool) -> str:
        """The name of this use of `stage`. `witness` is something that a different stage would not share."""
        use = self._uses[stage]
        self._uses[stage] += 1
        try:
            seen = pack(witness, rounded=True)
        except NotStorable:
            seen, extendable = None, False
        # A search repeats its stages, and with another effort or release it visits other points.
        circumstances = [] if extendable and not use else [self._effort, self._release]
        name = f"{stage} #{use} "
        key = name + _digest(json.dumps([circumstances, seen]).encode())[:32].decode()
        if not circumstances and key not in self._stages and any(k.startswith(name) for k in self._stages):
            _warn(f"{self._path}: the saved samples for {stage!r} are not this run's, so it starts again.")
        return key

    def recall(self, key: str) -> tuple[int, Any]:
        """How many steps of the stage are saved, and its state after them."""
        steps, packed = self._stages.get(key, (0, None))
        try:
            return steps, unpack(packed)
        except (AttributeError, KeyError, TypeError, ValueError):
            raise self._refusal("holds results that this release of bedfast cannot read") from None

    def keep(self, key: str, steps: int, state: object) -> None:
        """Note a stage's state, unless a later one is held. It is written within about a second."""
        if key not in self._stages or steps > self._stages[key][0]:
            self._unpacked[key] = steps, state
        if time.monotonic() >= self._next_save:
            self._save(finished=False)

    def _save(self, *, finished: bool) -> None:
        start = time.monotonic()
        for key, (steps, state) in self._unpacked.items():
            with suppress(NotStorable):
                self._stages[key] = steps, pack(state)
        content = _Saved(self._fingerprint, self._release, finished, self._stages)._asdict()
        body = json.dumps(content, separators=(",", ":")).encode()
        try:
            write_atomically({self._path: b"%s%d\n%s\n%s" % (SIGNATURE, FORMAT, _digest(body), body)})
        except OSError as error:
            if not self._failing:
                _warn(f"{self._path}: progress cannot be saved ({error.strerror}). Earlier saves are whole.")
            self._failing = True
        else:
            self._failing = False
            self._unpacked.clear()
        now = time.monotonic()
        self._next_save = now + max(SECONDS_BETWEEN_SAVES, (now - start) / MOST_TIME_SPENT_SAVING)

    def _resume(self, former: str) -> None:
        if not self._path.exists():
            _warn(f"{self._path}: there is no saved progress, so the run starts from the beginning.")
            return
        saved = self._read()
        if saved.fingerprint not in (self._fingerprint, former):
            raise self._refusal(
                "belongs to another study: an input, a data file, the method or the seed differs"
            )
        if saved.release != self._release:
            _warn(
                f"{self._path}: bedfast {saved.release!r} saved this progress, and this is {self._release!r}."
            )
        self._stages = saved.stages

    def _set_aside_unfinished(self) -> None:
        """A forgotten --resume must not cost the hours that were saved, however often it is forgotten."""
        if not self._path.exists():
            return
        try:
            saved = self._read()
        except CheckpointError:
            held, advice = "what this release cannot read", ""
        else:
            if saved.finished or not saved.stages:
                return
            held = "an unfinished run"
            advice = " To continue that run, give the file its name back and add --resume."
        names = (f"{self._path.name}.previous{f'-{number}' if number > 1 else ''}" for number in count(1))
        aside = next(path for name in names if not (path := self._path.with_name(name)).exists())
        try:
            self._path.replace(aside)
        except OSError as error:
            raise CheckpointError(
                f"{self._path} holds {held}, and cannot be set aside ({error.strerror}). Move it."
            ) from None
        _warn(f"{self._path} held {held}, now kept as {aside.name}.{advice}")

    def _read(self) -> _Saved:
        try:
            heading, checksum, body = self._path.read_bytes().split(b"\n", 2)
            number = heading.removeprefix(SIGNATURE)
            if heading.startswith(SIGNATURE) and number.isdigit() and int(number) != FORMAT:
                problem = f"has format {int(number)}, and this release of bedfast reads format {FORMAT}"
            elif heading != b"%s%d" % (SIGNATURE, FORMAT) or checksum != _digest(body):
                problem = "is damaged"
            else:
                content = json.loads(body)
                stages = {key: (int(steps), packed) for key, (steps, packed) in content["stages"].items()}
                return _Saved(content["fingerprint"], content["release"], content["finished"], stages)
        except OSError as error:
            problem = f"cannot be read ({error.strerror})"
        except (AttributeError, KeyError, TypeError, ValueError):
            problem = "is damaged"
        raise self._refusal(problem)

    def _refusal(self, problem: str) -> CheckpointError:
        return CheckpointError(f"{self._path}: the checkpoint {problem}. Leave out --resume to start afresh.")


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


def _warn(message: str) -> None:
    _log.warning("warning: %s", message)
