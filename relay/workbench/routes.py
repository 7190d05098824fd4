"""The page, and what its script asks for."""

from __future__ import annotations

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request, send_file

from formulas import InputError
from formulas.core.text import Text
from relay.budgeting.assessment import Assessment
from relay.design.model import contents
from relay.design.saving import as_text
from relay.reading.files import TEMPLATES
from relay.wording import Wording
from relay.workbench import downloads, recovery, uploads
from relay.workbench.addresses import Addresses
from relay.workbench.changes import ACTIONS, Change
from relay.workbench.comparison import comparison
from relay.workbench.draft import Draft
from relay.workbench.explanation import explanation
from relay.workbench.fields import offered_keys
from relay.workbench.form import Form
from relay.workbench.guard import policy_of
from relay.workbench.jobs import Job
from relay.workbench.keys import put, value_at
from relay.workbench.markup import Page
from relay.workbench.outcome import Outcome
from relay.workbench.session import language, session
from relay.workbench.starts import Start, examples, starts
from relay.workbench.state import state_of, wording_of
from relay.workbench.studies import STUDIES, Task
from relay.workbench.views import VIEWS

api = Blueprint("api", __name__)


@contextmanager
def _draft() -> Iterator[Draft]:
    draft = session().desk.open(request.args["file"])
    with draft.lock:
        draft.refresh()
        yield draft


def _sent() -> dict[str, Any]:
    return sent if isinstance(sent := request.get_json(), dict) else abort(400)


def _calculated(outcome: Outcome) -> Assessment:
    if not outcome.assessment:
        raise InputError(Text("Correct the design's faults first."))
    return outcome.assessment


def page() -> Response:
    try:
        name = request.args.get("file", session().first)
        return Response(_bench(session().desk.open(name)) if name else _start())
    except InputError as error:
        return Response(_start(error.text), 404)


def _start(fault: Text | None = None) -> str:
    folder = session().desk.folder
    return Page(Wording(language())).render_template(
        "start.html.j2",
        token=session().token,
        fault=fault,
        folder=folder.root,
        unsaved=recovery.unsaved_names(folder),
        files=[name for name in folder.files([".toml"]) if Path(name).name != "pyproject.toml"],
        examples=examples(),
        roles={name: uploads.ROLES[name] for name in ("design", "sheet")},
    )


def _bench(draft: Draft) -> str:
    with draft.lock:
        if draft.is_saved and draft.has_changed_on_disk:
            with suppress(InputError):
                draft.revert("")
        draft.refresh()
        draft.lay_out()
        spoken = language(draft.outline.get("language"))
        return Page(wording_of(draft.good, spoken)).render_template(
            "bench.html.j2",
            token=session().token,
            draft=draft,
            state=state_of(draft, spoken),
            form=(form := Form(draft)),
            hop=0 if len(form.hops) == 1 and len(form.hops[0]) > 3 else -1,
            views=VIEWS,
            offered=offered_keys(),
            formats=downloads.FORMATS,
            roles=uploads.ROLES,
        )


@api.get("/math.woff")
def font() -> Response:
    return send_file(TEMPLATES / "fonts" / "math.woff", "font/woff")


@api.post("/begin")
def begin() -> Response:
    start = starts().get(str(_sent().get("start"))) or abort(404)
    return jsonify(open=session().desk.begin(start).name)


@api.post("/discard")
def discard() -> Response:
    session().desk.discard(str(_sent().get("name")))
    return jsonify({})


@api.post("/change")
def change() -> Response:
    sent = _sent()
    action = ACTIONS.get(str(sent.get("action"))) or abort(400)
    with _draft() as draft:
        before = draft.name
        action(asked := Change(session().desk, draft, Wording(language()), sent))
        if before == session().first:
            session().first = draft.name
        if job := session().jobs.pop(before, None):
            session().jobs[draft.name] = job
        state = state_of(draft, language(), asked.number("revision"))
        return jsonify(state | {"notes": list(map(asked.wording.say, asked.notes))})


@api.get("/form")
def form() -> Response:
    with _draft() as draft:
        page, hop = Page(wording_of(draft.good, language())), request.args.get("hop", -1, type=int)
        html = page.render_template("form.html.j2", draft=draft, form=Form(draft), hop=hop)
        return jsonify(revision=draft.revision, html=html)


@api.get("/view")
def view() -> Response:
    with _draft() as draft:
        good, pinned, revision = draft.good, draft.pinned, draft.revision
    name, wording = request.args["name"], wording_of(good, language())
    subjects, chosen, body = list[str](), 0, ""
    if good and good.assessment:
        result = good.assessment
        with session().drawing, good.lock:
            page = Page(wording, Addresses(result.worksheet))
            if name in VIEWS:
                subjects = [sheet.name for sheet in VIEWS[name].subjects(result)]
                chosen = max(min(request.args.get("subject", 0, type=int), len(subjects) - 1), 0)
                body = page.blocks(VIEWS[name].blocks(result, chosen))
            elif pinned:
                with pinned.lock:
                    body = page.blocks(comparison(pinned, good))
    values = {"name": name, "subjects": subjects, "chosen": chosen, "body": body, "has_result": bool(good)}
    return jsonify(revision=revision, html=Page(wording).render_template("view.html.j2", **values))


@api.get("/step")
def step() -> Response:
    with _draft() as draft:
        good, revision = draft.good or draft.outcome, draft.revision
    with good.lock:
        html = explanation(_calculated(good), request.args["address"], wording_of(good, language()))
    return jsonify(revision=revision, html=html)


@api.get("/lesson")
def lesson() -> Response:
    with _draft() as draft:
        result = draft.outcome.assessment
    with session().drawing:
        html = downloads.lesson(request.args["name"], result, request.args.get("hop", ""), language())
    return Response(html, headers={"Content-Security-Policy": policy_of(html)})


@api.get("/memo")
def memo() -> Response:
    if (kind := request.args["format"]) not in downloads.FORMATS:
        abort(404)
    with _draft() as draft:
        outcome, name = draft.outcome, f"{draft.path.stem}.{kind}"
    with session().drawing, outcome.lock:
        full = bool(request.args.get("full"))
        name, content, doubts = downloads.memo(_calculated(outcome), name, language(), full=full)
    response = send_file(io.BytesIO(content), as_attachment=True, download_name=name)
    response.headers["Relay-Memo"] = json.dumps(
        {"name": name, "notes": list(map(Wording(language()).say, doubts))}
    )
    return response


@api.post("/upload")
def upload() -> Response:
    desk, kind = session().desk, request.args["role"]
    role = uploads.ROLES.get(kind) or abort(404)
    beside = desk.open(request.args["file"]).path if request.args.get("file") else desk.folder.root / "design"
    path = uploads.store(desk.folder, beside, request.args["name"], role, request.stream)
    if kind == "design":
        return jsonify(open=desk.open(path).name)
    if not request.args.get("file"):
        return jsonify(open=_from_sheet(path).name)
    with _draft() as draft:
        key, value = role.key.format(hop=request.args.get("hop", 0, type=int)), role.folder or path.name
        if key:
            held = value_at(draft.outcome.data or {}, key) if kind == "include" else None
            others = [name for name in (held if isinstance(held, list) else [held]) if name and name != value]
            names = [*others, value] if others else value
            draft.edit(lambda data: put(data, key, names), request.args.get("tab", ""))
    return jsonify(name=desk.folder.name(path))


def _from_sheet(path: Path) -> Draft:
    """A spreadsheet that holds the inputs too stands for a design."""
    from relay.studies.auditing.merging import with_sheet

    text = as_text(contents(with_sheet(None, path)[0]).data, "", path, path)
    return session().desk.begin(Start(path.stem, text))


@api.post("/study")
def begin_study() -> Response:
    sent, jobs = _sent(), session().jobs
    with _draft() as draft:
        job, kind = jobs.get(draft.name), str(sent.get("kind"))
        if kind == "adopt" and job and job.news.get("proposal"):
            if not job.is_of(draft.text):
                raise InputError(Text("The design has changed since this study. Run it again."))
            draft.replace(job.news["proposal"], str(sent.get("tab")))
            del jobs[draft.name]
        elif job:
            job.cancel()
        if kind in STUDIES:
            options = {name: str(sent.get(name) or "") for name in ("key", "target", "file")}
            wording = wording_of(draft.good, language())
            task = Task(kind, draft.text, draft.path, draft.folder.root, wording, options)
            jobs[draft.name] = Job(task, draft.outcome.files)
    return study()


@api.get("/study")
def study() -> Response:
    with _draft() as draft:
        job = session().jobs.get(draft.name)
        is_running = bool(job and job.is_running)
        html = Page(Wording(language())).render_template(
            "study.html.j2",
            job=job,
            is_running=is_running,
            is_stale=job and not job.is_of(draft.text),
        )
        return jsonify(revision=draft.revision, html=html, running=is_running)


@api.get("/tables")
def tables() -> Response:
    """Those that check and diagnose may be given."""
    return jsonify(files=session().desk.folder.files([".csv", ".tsv", ".xlsx"]))
