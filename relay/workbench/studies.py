"""Solve, search, check and diagnose, each as a report and perhaps a design to go on with."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.design.model import Design, contents
from relay.design.saving import as_text
from relay.design.toml import parse_design
from relay.document.model import Banner, Block, Bullets
from relay.reading.files import located
from relay.wording import Wording

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Task:
    kind: str
    text: str
    path: Path
    root: Path
    wording: Wording
    options: dict[str, str]


@dataclass(frozen=True)
class Report:
    blocks: list[Block]
    proposal: Design | None = None


def _solve(design: Design, options: dict[str, str], _: Progress) -> Report:
    from relay.studies.searching.solution import report_of
    from relay.studies.searching.solver import solve

    solution = solve(design, options.get("key", ""), target=options.get("target") or None)
    summary, warnings = report_of(solution)
    word = {"solved": Text("FOUND"), "always": Text("ALWAYS MET")}.get(solution.outcome, Text("NOT FOUND"))
    blocks: list[Block] = [Banner("fail" if solution.outcome == "impossible" else "note", word, summary)]
    blocks += [Bullets(warnings)] * bool(warnings)
    return Report(blocks, solution.design if solution.outcome == "solved" else None)


def _search(design: Design, _: dict[str, str], progress: Progress) -> Report:
    from relay.studies.searching.report import search_report
    from relay.studies.searching.result import search

    result = search(design, progress=progress)
    return Report(list(search_report(result)), result.best)


def _check(design: Design, options: dict[str, str], _: Progress) -> Report:
    from relay.studies.auditing.audit import audited_of, check
    from relay.studies.auditing.report import audit_report

    audit = check(
        design, sheet=located(name, Path(options["folder"])) if (name := options.get("file")) else None
    )
    return Report(list(audit_report(audited_of(audit))))


def _diagnose(design: Design, options: dict[str, str], _: Progress) -> Report:
    from relay.studies.diagnosing.result import blocks_of, diagnose

    if not options.get("file"):
        raise InputError(Text("Choose the record, or drop it on the page."))
    diagnosis = diagnose(design, located(options["file"], Path(options["folder"])))
    try:
        return Report(list(blocks_of(diagnosis)), diagnosis.design)
    except InputError:  # too few readings to fit a design to, as the report says
        return Report(list(blocks_of(diagnosis)))


STUDIES = {"solve": _solve, "search": _search, "check": _check, "diagnose": _diagnose}


def study(task: Task, progress: Progress) -> tuple[list[Block], str]:
    """The report, with its conclusion first, and the text of the design that it proposes."""
    data, source = parse_design(task.text)
    options = task.options | {"folder": str(task.root)}
    report = STUDIES[task.kind](Design(data, path=task.path), options, progress)
    closing = len(list(takewhile(lambda block: isinstance(block, Banner), reversed(report.blocks))))
    blocks = report.blocks[-closing:] + report.blocks[:-closing]
    proposal = (
        as_text(contents(report.proposal).data, source, task.path, task.path) if report.proposal else ""
    )
    return blocks, proposal
