"""Letting no one in but the browser that was given the address."""

from __future__ import annotations

import base64
import hashlib
import secrets
from collections.abc import Iterable
from html.parser import HTMLParser

from flask import Request, Response

HOST = "127.0.0.1"
_CLOSED = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
_POLICY = (
    f"{_CLOSED}; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # the address holds the token
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


def admits(request: Request, token: str, port: int) -> bool:
    """The page has the token in its query, and all that it asks for has it at the head of its path.

    There is no cookie, which a browser would also send to every other port of this machine.
    """
    host = request.headers.get("Host", "").casefold()
    own = {f"{name}{end}" for name in (HOST, "localhost") for end in (f":{port}", *[""] * (port == 80))}
    shown = request.args.get("token", "") if request.path == "/" else request.path.split("/")[1]
    return (
        host in own
        and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        and secrets.compare_digest(shown.encode(errors="replace"), token.encode())
    )


def sealed(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers.update(_HEADERS)
    return response


class _Inline(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: dict[str, list[str]] = {"script": [], "style": []}
        self._open: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found["style"] += [value for name, value in attrs if name == "style" and value]
        self._open = self.found.get(tag)
        if self._open is not None:
            self._open.append("")

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self._open[-1] += data

    def handle_endtag(self, tag: str) -> None:
        self._open = None


def _hashes(pieces: Iterable[str]) -> str:
    digests = (base64.b64encode(hashlib.sha256(piece.encode()).digest()).decode() for piece in pieces)
    return " ".join(f"'sha256-{digest}'" for digest in dict.fromkeys(digests)) or "'none'"


def policy_of(page: str) -> str:
    """For a page that is one file: its own script and style run, and it reaches nothing."""
    parser = _Inline()
    parser.feed(page)
    scripts, styles = (_hashes(parser.found[tag]) for tag in ("script", "style"))
    return (
        f"{_CLOSED}; script-src {scripts}; style-src 'unsafe-hashes' {styles}; img-src data:; font-src data:"
    )
