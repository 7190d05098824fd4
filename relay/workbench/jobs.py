"""A study in a process of its own, so that the page stays live and cancelling really stops it."""

from __future__ import annotations

import multiprocessing
import signal
import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from formulas import InputError
from formulas.core.text import Text
from relay.reading.confinement import confined_to
from relay.reading.files import located
from relay.workbench.markup import Page
from relay.workbench.outcome import state_on_disk, unforeseen
from relay.workbench.studies import Task, study


def _work(task: Task, pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends this too
    page = Page(task.wording)
    with confined_to(task.root), suppress(BrokenPipeError):
        try:
            blocks, proposal = study(task, lambda done, total: pipe.send({"done": done, "total": total}))
            pipe.send({"report": str(page.blocks(blocks)), "proposal": proposal})
        except InputError as error:
            pipe.send({"fault": task.wording.say(error.text)})
        except Exception as error:
            pipe.send({"fault": task.wording.say(unforeseen(error))})
            raise


class Job:
    """`news` has what has been heard of it: its progress, and at last its report or its fault."""

    def __init__(self, task: Task, files: Iterable[Path]) -> None:
        """`files` are those that the design names."""
        self.task, chosen = task, []
        with suppress(InputError):  # the study says why
            chosen = [located(name, task.root)] if (name := task.options["file"].partition("#")[0]) else []
        self._files = {file: state_on_disk(file) for file in (*files, *chosen)}
        self.news: dict[str, Any] = {}
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(task, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self._listener = threading.Thread(target=self._listen, args=(ours,), daemon=True)
        self._listener.start()

    @property
    def is_running(self) -> bool:
        return not self.news.keys() & {"report", "fault"}

    def is_of(self, text: str) -> bool:
        """Whether it would still say the same."""
        return text == self.task.text and all(state_on_disk(file) == was for file, was in self._files.items())

    def cancel(self) -> None:
        self._end(Text("Cancelled."))
        self._process.kill()
        self._listener.join()

    def _listen(self, pipe: Any) -> None:
        with pipe, suppress(EOFError, OSError):
            while self.is_running:
                self.news = self.news | pipe.recv()
        self._end(Text("The study stopped without an answer."))
        self._process.join()

    def _end(self, fault: Text) -> None:
        if self.is_running:
            self.news = self.news | {"fault": self.task.wording.say(fault)}
