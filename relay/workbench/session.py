"""What one run of the server holds."""

from __future__ import annotations

import secrets
import threading
from dataclasses import dataclass, field

from flask import current_app, request

from relay.design.keys.memo import CHOICES, meant_language
from relay.workbench.desk import Desk
from relay.workbench.jobs import Job


@dataclass
class Session:
    desk: Desk
    first: str = ""  # the design that the bare address shows
    language: str | None = None
    port: int = 0
    token: str = field(default_factory=lambda: secrets.token_hex(20))
    jobs: dict[str, Job] = field(default_factory=dict)  # the last of each draft
    drawing: threading.Lock = field(default_factory=threading.Lock)  # matplotlib's style is global


def session() -> Session:
    current: Session = current_app.config["SESSION"]
    return current


def language(stated: object = None) -> str:
    """That chosen on the page, else on the command line, else by the design, else by the browser."""
    wishes = (request.args.get("language"), session().language, stated)
    chosen = next(filter(None, (meant_language(str(wish)) for wish in wishes)), None)
    return chosen or request.accept_languages.best_match(list(CHOICES["language"])) or "en"
