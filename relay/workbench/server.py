"""Listening on this machine alone."""

from __future__ import annotations

import gc
import logging
import os
import socket
from pathlib import Path

from waitress import create_server

from formulas import InputError
from formulas.core.text import Text
from relay.reading.confinement import confined_to
from relay.reading.reasons import reason
from relay.workbench.app import create_app
from relay.workbench.desk import Desk
from relay.workbench.folder import Folder
from relay.workbench.guard import HOST
from relay.workbench.session import Session
from relay.workbench.uploads import MOST_BYTES

USUAL_PORT = 8395


def _bound(port: int | None) -> socket.socket:
    """With no port asked for, any will do if the usual one is taken."""
    listener = socket.socket()
    # The option that frees a port just closed would, on Windows, let another program share it.
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE") if os.name == "nt" else socket.SO_REUSEADDR  # noqa: B009
    listener.setsockopt(socket.SOL_SOCKET, option, 1)
    try:
        listener.bind((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        listener.close()
        if port is None:
            return _bound(0)
        raise InputError(
            Text(
                "port {port} cannot be used ({reason}): choose another, or --port 0 for any",
                port=str(port),
                reason=reason(error),
            )
        ) from None
    return listener


class Server:
    """It is listening once it is made, and answers once it is run."""

    def __init__(
        self, folder: Path, file: Path | None, port: int | None, language: str | None = None
    ) -> None:
        self.session = session = Session(Desk(Folder(folder)), language=language)
        if file:
            with confined_to(folder):
                session.first = session.desk.open(file).name
        listener = _bound(port)
        session.port = listener.getsockname()[1]
        self.address = f"http://{HOST}:{session.port}/?token={session.token}"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(
            create_app(session),
            sockets=[listener],
            threads=8,
            ident="relay",
            max_request_body_size=MOST_BYTES + 2,
        )

    def run(self) -> None:
        """Until Ctrl-C."""
        gc.collect()
        gc.freeze()  # looking through the imports for garbage would hold up an edit now and then
        try:
            self._server.run()
        finally:
            for job in self.session.jobs.values():
                job.cancel()
