"""The title block, and the look of the memo."""

from __future__ import annotations

from relay.design.fields import Table, Words


class MemoKeys(Table):
    title: Words = ""
    project: Words = ""
    author: Words = ""
    date: Words = ""
    revision: Words = ""
    language: Words = ""
