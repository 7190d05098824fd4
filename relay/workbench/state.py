"""What a tab is told after each change: the verdict, the faults, and whether the work is saved."""

from __future__ import annotations

from typing import Any

from markupsafe import Markup

from formulas.core.amount import Amount
from formulas.core.text import Text, at
from relay.memo.style import style_of
from relay.memo.verdict import banner
from relay.wording import Wording
from relay.workbench.addresses import Addresses
from relay.workbench.draft import Draft
from relay.workbench.form import needed_inputs
from relay.workbench.keys import value_at
from relay.workbench.margins import margins
from relay.workbench.markup import Page
from relay.workbench.outcome import Outcome, input_of

_MOST_FAULTS = 50


def wording_of(outcome: Outcome | None, language: str) -> Wording:
    """The page's language, with the design's own units."""
    design = outcome.assessment.worksheet.design if outcome and outcome.assessment else None
    return style_of(design, {"language": language}).wording


def faults_of(draft: Draft, wording: Wording) -> list[dict[str, str]]:
    """Each in the command line's words, with the input that it belongs to."""
    data, plain = draft.outcome.data, Wording(wording.language)

    def said(text: Text) -> str:
        return str(text) if plain.language == "en" else plain.say(text).replace("\u00a0", " ")

    return [
        {
            "input": (key := "" if data is None else input_of(problem, data)),
            "kind": "needed" if key and value_at(data or {}, key) is None else "wrong",
            "message": said(at(problem.message)),
            "line": said(problem.text),
        }
        for problem in draft.outcome.problems[:_MOST_FAULTS]
    ]


def verdict_of(draft: Draft, wording: Wording) -> Markup:
    good, faults = draft.good, faults_of(draft, wording)
    if not (good and good.assessment):
        return Page(wording).render_template("verdict.html.j2", result=None, faults=faults)
    result = good.assessment
    if (wording.language, "verdict") not in good.shown:
        with good.lock:
            reserve = result.verdict.reserve if result.verdict.outcome in ("pass", "fail") else None
            page = Page(wording, Addresses(result.worksheet))
            good.shown[wording.language, "verdict"] = page.render_template(
                "margins.html.j2",
                reserve=None if reserve is None else Amount(reserve, "dB"),
                margins=margins(result),
                needed=needed_inputs(result.verdict),
                doubts=[*result.verdict.caveats, *result.warnings],
            )
    return Page(wording).render_template(
        "verdict.html.j2",
        result=result,
        banner=banner(result.verdict),
        margins=good.shown[wording.language, "verdict"],
        faults=faults,
    )


def state_of(draft: Draft, language: str, known: int = 0) -> dict[str, Any]:
    """Without the text and the verdict if the tab has them, at the revision `known`."""
    wording = wording_of(draft.good, language)
    has_changed = draft.has_changed_on_disk
    state = {
        "name": draft.name,
        "revision": draft.revision,
        "saved": draft.is_saved and not has_changed,
        "changedOnDisk": has_changed and draft.path.exists(),
        "atRisk": wording.say(draft.at_risk) if draft.at_risk else "",
        "undo": any(text != draft.text for text in draft.undo),
        "redo": bool(draft.redo),
        "pinned": bool(draft.pinned),
        "faulty": bool(draft.outcome.problems),
    }
    if known != draft.revision:
        state |= {
            "text": draft.text,
            "verdict": verdict_of(draft, wording),
            "faults": faults_of(draft, wording),
        }
    return state
