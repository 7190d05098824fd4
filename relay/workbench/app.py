"""The application: its guards, and how a refusal reaches the page."""

from __future__ import annotations

import logging
import mimetypes
from contextlib import ExitStack

from flask import Flask, Response, g, jsonify, request
from werkzeug.exceptions import HTTPException

from formulas import InputError
from formulas.core.text import Text
from relay.reading.confinement import confined_to
from relay.reading.files import TEMPLATES
from relay.wording import Wording
from relay.workbench import guard, routes
from relay.workbench.changes import Question
from relay.workbench.outcome import unforeseen
from relay.workbench.session import Session, language
from relay.workbench.uploads import MOST_BYTES


def create_app(session: Session) -> Flask:
    # Windows may have either registered as plain text, which a browser would refuse.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app = Flask(
        __name__, static_folder=TEMPLATES / "workbench" / "static", static_url_path=f"/{session.token}/static"
    )
    app.config |= {"MAX_CONTENT_LENGTH": MOST_BYTES + 1, "SESSION": session}
    app.add_url_rule("/", view_func=routes.page)
    app.register_blueprint(routes.api, url_prefix=f"/{session.token}")

    @app.before_request
    def admit() -> Response | None:
        if not guard.admits(request, session.token, session.port):
            refusal = Text("Refused. Open the address that relay serve printed, with its token.")
            return Response(Wording(language()).say(refusal), 403, mimetype="text/plain")
        g.confinement = ExitStack()
        g.confinement.enter_context(confined_to(session.desk.folder.root))
        return None

    app.teardown_request(lambda _: g.pop("confinement", ExitStack()).close())
    app.after_request(guard.sealed)
    app.register_error_handler(Exception, _refusal)
    return app


def _refusal(error: Exception) -> tuple[Response, int]:
    wording = Wording(language())
    if isinstance(error, Question):
        return jsonify(question=error.name, text=wording.say(error.text), yes=wording.say(error.yes)), 409
    if isinstance(error, InputError) and request.endpoint == "api.lesson":  # it has a tab to itself
        return Response(wording.say(error.text), mimetype="text/plain"), 400
    if isinstance(error, InputError):
        return jsonify(error=wording.say(error.text)), 400
    if isinstance(error, HTTPException):
        return jsonify(error=error.name), error.code or 400
    logging.getLogger(__name__).error("cannot answer a request", exc_info=error)
    return jsonify(error=wording.say(unforeseen(error))), 500
