"""Reading text as people save it, and writing without ever leaving half a file."""

from __future__ import annotations

import codecs
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.errors import DISK_FAULTS, DiskError
from relay.reading.confinement import confined, lies_in
from relay.reading.reasons import reason

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# A wheel carries the templates inside the package; a checkout keeps them beside it.
TEMPLATES = next(p / "templates" for p in Path(__file__).parents[1:3] if (p / "templates").is_dir())


def located(name: str, folder: Path) -> Path:
    """A path relative to the design, which may have been written on Windows."""
    try:
        path = confined(folder / Path(name).expanduser())
        return path if path.exists() else confined(folder / Path(name.replace("\\", "/")).expanduser())
    except (OSError, RuntimeError) as error:
        raise InputError(
            Text(
                "{name}: cannot be read ({reason}): check the path",
                name=name[:80],
                reason=reason(error),
            )
        ) from None


def version_of(path: Path) -> tuple[int, int] | None:
    """What changes when the file does, as the key to a cache of its content."""
    with suppress(OSError, ValueError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def read_bytes(path: Path, limit: int) -> bytes:
    if not lies_in(path, TEMPLATES.resolve()):
        confined(path)
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(Text("cannot be read ({reason}): check the path", reason=reason(error))) from None
    if len(content) > limit:
        raise too_large(limit)
    return content


def too_large(limit: int) -> InputError:
    return InputError(
        Text("is larger than the limit of {limit:g} MB: check that it is the right file", limit=limit / 1e6)
    )


def read_text(path: Path, limit: int) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line ends."""
    content = read_bytes(path, limit)
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeError:
            continue
        if "\0" not in text:
            if encoding == "cp1252":
                _check_western(content)
            return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(Text("is not a text file: save it as plain text in UTF-8"))


def _check_western(content: bytes) -> None:
    """Windows-1252 can decode nearly anything, so refuse what would come out garbled."""
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if sum(not letter.isascii() for letter in text) >= 2 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            Text("line {line}: has a character that is not UTF-8, unlike the rest: type it again", line=line)
        )
    if re.search(rb"[\xc0-\xff][\xa1-\xff]{3}", content):
        raise InputError(Text("is in neither UTF-8 nor a Western code page: save it as UTF-8"))


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > len(content[:400]) / 4:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "cp1252"]


def _check_replaceable(path: Path, inputs: Iterable[Path]) -> None:
    if not path.exists():
        return
    if any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(Text("{path}: is the input itself: choose another name for the output", path=path))
    if not path.is_file():
        raise InputError(Text("{path}: is not an ordinary file: name a file to write", path=path))
    # Replacing needs only the folder's permission, and a signed memo may have been locked on purpose.
    if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(Text("{path}: is read-only: choose another name, or allow writing to it", path=path))


def check_output(path: Path, suffix: str, *, keep: Iterable[Path] = ()) -> None:
    """Before the work is done: the name must suit the content, and not be that of an input."""
    with suppress(OSError):  # reported when it is written
        _check_replaceable(path, keep)
    if path.suffix.lower() != suffix:
        raise InputError(
            Text(
                "{path}: this output is {format}: give it a name that ends in {suffix}",
                path=path,
                format=suffix[1:].upper(),
                suffix=suffix,
            )
        )
    if not path.parent.is_dir():
        raise InputError(Text("{path}: cannot be written: check that the folder exists", path=path))


def write_atomically(path: Path, content: str | bytes, *, keep: Path | None = None) -> None:
    """Replace `path` in one move, so that a failure leaves what was there. Never replaces `keep`."""
    write_together({path: content}, keep=keep)


def write_together(files: Mapping[Path, str | bytes], *, keep: Path | None = None) -> None:
    """Replace all of the files or none: each is written beside its place before any is moved there."""
    with ExitStack() as tidying:

        def beside(target: Path) -> Path:
            scratch = target.parent / f".relay-{secrets.token_hex(6)}.tmp"
            tidying.callback(_discard, scratch)
            return scratch

        moves = []
        for path, content in files.items():
            with _writing(path):
                _check_replaceable(path, [keep] if keep else [])
                target = Path(os.path.realpath(path))
                with (new := beside(target)).open("xb") as file:
                    file.write(content.encode() if isinstance(content, str) else content)
                    file.flush()
                    os.fsync(file.fileno())
                old = None
                if target.exists():
                    shutil.copymode(target, new)
                    old = shutil.copy2(target, beside(target)) if len(files) > 1 else None
                moves.append((path, new, target, old))
        with ExitStack() as undoing:
            for path, new, target, old in moves:
                with _writing(path):
                    new.replace(target)
                if len(files) > 1:
                    undoing.callback(partial(os.replace, old, target) if old else target.unlink)
            undoing.pop_all()


def _discard(scratch: Path) -> None:
    with suppress(OSError):
        scratch.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        fault = Text("{path}: cannot be written ({reason})", path=path, reason=reason(error))
        if error.errno in DISK_FAULTS:
            raise DiskError(Text("{fault}: make room, or write it elsewhere", fault=fault)) from None
        raise InputError(
            Text("{fault}: check that the folder exists and that the file is not open elsewhere", fault=fault)
        ) from None
