"""Standard output as it really is: in an old code page, on a full disk, or with nobody reading."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from relay.document.plain_letters import SPELT_OUT

BAD_INPUT = 2
OUT_OF_MEMORY, WRITE_FAILED = 71, 74  # EX_OSERR and EX_IOERR of sysexits.h
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def spell_out_signs() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELT_OUT)


@contextmanager
def ending_plainly() -> Iterator[None]:
    """Python and click would exit with 1 for each of these, which here means an objective missed."""
    try:
        yield
    except KeyboardInterrupt:
        raise _ended(INTERRUPTED, "\ninterrupted") from None
    except BrokenPipeError:
        raise _ended(PIPE_CLOSED) from None
    except MemoryError:
        raise _ended(OUT_OF_MEMORY, "error: out of memory: split the design, or free some") from None
    except OSError as error:
        place = error.filename or "the output cannot be written"
        raise _ended(WRITE_FAILED, f"error: {place}: {error.strerror or error}") from None


def _ended(status: int, message: str = "") -> SystemExit:
    with suppress(OSError):
        if message:
            print(message, file=sys.stderr)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and complain
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return SystemExit(status)
