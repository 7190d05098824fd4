"""Trans-horizon hops, and diversity."""

from __future__ import annotations

from relay.design.fields import Table


class ScatterEnd(Table):
    pass


class ScatterKeys(Table):
    pass
